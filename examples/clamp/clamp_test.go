package clamp

import "testing"

// These tests run every statement, and yet none has a number that is in range.

func TestLow(t *testing.T) {
	if got := Percent(-5); got != 0 {
		t.Errorf("got %d, want 0", got)
	}
}

func TestHigh(t *testing.T) {
	if got := Percent(105); got != 100 {
		t.Errorf("got %d, want 100", got)
	}
}
