import { installDependencies, packageExtension } from "./tasks.mjs";

installDependencies();
packageExtension();
