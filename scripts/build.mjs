import { build, installDependencies } from "./tasks.mjs";

installDependencies();
build(...process.argv.slice(2));
