// What the layout's text editor asks the decoding thread.

export type LiveApi = object;
