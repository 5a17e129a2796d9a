// Package through has programs whose facts cross calls and the heap. Its marks assume ideal integers.
package through
