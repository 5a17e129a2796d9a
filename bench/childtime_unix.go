//go:build unix

package main

import (
	"syscall"
	"time"
)

// childTime returns the time used by the processes that have been started and have ended.
func childTime() (time.Duration, error) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err
}
