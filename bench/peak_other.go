//go:build !linux

package main

import "os"

// peakMegabytes is 0 where it is not measured.
func peakMegabytes(*os.ProcessState) int64 { return 0 }
