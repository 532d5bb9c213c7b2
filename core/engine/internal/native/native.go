// Package native chooses the back end for the processor that the program is built for.
//
// A back end is a folder here that implements abi.Backend, and one file that returns it from New.
package native
