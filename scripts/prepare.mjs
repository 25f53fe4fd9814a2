// npm runs this before it packs, and when it installs from git, so that the package has its dist/.
import { buildForRelease } from "./tasks.mjs";

buildForRelease();
