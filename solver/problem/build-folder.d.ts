/** The folder of the built programs and the kernels. Set by build.mjs and vitest.config.mjs. */
declare const BUILD_FOLDER: string;
