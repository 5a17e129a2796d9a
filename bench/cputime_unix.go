//go:build unix

package main

import (
	"syscall"
	"time"
)

// cpuTime returns the time used by all threads, the garbage collector's included.
func cpuTime() (time.Duration, error) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err
}
