//go:build !unix

package main

import (
	"errors"
	"time"
)

func childTime() (time.Duration, error) {
	return 0, errors.New("the time of other processes can be measured only on Unix")
}
