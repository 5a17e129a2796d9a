//go:build unix

package main

import (
	"syscall"
	"time"
)

// cpuTime returns the time used by all threads, the garbage collector's included.
func cpuTime() (time.Duration, error) { return timeUsedBy(syscall.RUSAGE_SELF) }

// childTime returns the time used by the processes that have been started and have ended.
func childTime() (time.Duration, error) { return timeUsedBy(syscall.RUSAGE_CHILDREN) }

func timeUsedBy(who int) (time.Duration, error) {
	var usage syscall.Rusage
	err := syscall.Getrusage(who, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err
}
