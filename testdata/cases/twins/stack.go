package twins

import (
	"errors"
	"runtime/debug"
)

// whereFailed returns the stack, which in a deferred call still has the line that failed.
func whereFailed() error { return errors.New(string(debug.Stack())) }
