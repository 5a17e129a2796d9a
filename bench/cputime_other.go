//go:build !unix

package main

import (
	"errors"
	"time"
)

func cpuTime() (time.Duration, error) { return 0, errors.New("measuring CPU time needs a Unix system") }

func childTime() (time.Duration, error) { return cpuTime() }
