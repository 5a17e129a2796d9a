package textbook

// Split gives each round to one of two counters.
func Split(n int, coin func() bool) {
	if n < 0 {
		return
	}
	a, b := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			a++
		} else {
			b++
		}
	}
	//facet:assert a+b == n // proved
}

// SplitDrops forgets one of them.
func SplitDrops(n int, coin func() bool) {
	if n < 0 {
		return
	}
	a, b := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			a++
		} else {
			b--
		}
	}
	//facet:assert a+b == n // unsafe
}

// Share divides three units a round in one of two ways.
func Share(n int, coin func() bool) {
	if n < 0 {
		return
	}
	a, b := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			a, b = a+1, b+2
		} else {
			a, b = a+2, b+1
		}
	}
	//facet:assert a+b == 3*n && a <= 2*b // proved
}

// ShareUnfair can give all three to one.
func ShareUnfair(n int, coin func() bool) {
	if n < 0 {
		return
	}
	a, b := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			a, b = a+1, b+2
		} else {
			a += 3
		}
	}
	//facet:assert a+b == 3*n && a <= 2*b // unsafe
}

// Walk stays within its number of steps.
func Walk(more, coin func() bool) {
	x, steps := 0, 0
	for more() {
		steps++
		if coin() {
			x++
		} else {
			x--
		}
	}
	//facet:assert -steps <= x && x <= steps // proved
}

// WalkHops takes long steps back.
func WalkHops(more, coin func() bool) {
	x, steps := 0, 0
	for more() {
		steps++
		if coin() {
			x++
		} else {
			x -= 2
		}
	}
	//facet:assert -steps <= x && x <= steps // unsafe
}

// Cone stays between two slopes.
func Cone(more, coin func() bool) {
	i, j := 2, 0
	for more() {
		if coin() {
			i += 4
		} else {
			i += 2
			j++
		}
	}
	//facet:assert j >= 0 && i >= 2*j+2 // proved
}

// ConeSteep climbs too fast.
func ConeSteep(more, coin func() bool) {
	i, j := 2, 0
	for more() {
		if coin() {
			i += 4
		} else {
			i += 2
			j += 2
		}
	}
	//facet:assert j >= 0 && i >= 2*j+2 // unsafe
}

// Queue holds no more than its capacity.
func Queue(size int, more, coin func() bool) {
	if size < 0 {
		return
	}
	put, got := 0, 0
	for more() {
		if coin() && put-got < size {
			put++
		} else if got < put {
			got++
		}
	}
	//facet:assert got <= put && put <= got+size // proved
}

// QueueOverfull puts into a full queue.
func QueueOverfull(size int, more, coin func() bool) {
	if size < 0 {
		return
	}
	put, got := 0, 0
	for more() {
		if coin() && put-got <= size {
			put++
		} else if got < put {
			got++
		}
	}
	//facet:assert got <= put && put <= got+size // unsafe
}

// Lock never has a reader beside a writer.
func Lock(more func() bool, pick func() int) {
	readers, writers := 0, 0
	for more() {
		switch k := pick(); {
		case k == 0 && writers == 0:
			readers++
		case k == 1 && writers == 0 && readers == 0:
			writers++
		case k == 2 && readers > 0:
			readers--
		case k == 3 && writers > 0:
			writers--
		}
	}
	//facet:assert writers == 0 || writers == 1 && readers == 0 // proved
}

// LockBarges lets a writer ignore readers.
func LockBarges(more func() bool, pick func() int) {
	readers, writers := 0, 0
	for more() {
		switch k := pick(); {
		case k == 0 && writers == 0:
			readers++
		case k == 1 && writers == 0:
			writers++
		case k == 2 && readers > 0:
			readers--
		case k == 3 && writers > 0:
			writers--
		}
	}
	//facet:assert writers == 0 || writers == 1 && readers == 0 // unsafe
}

// Parity adds only even amounts.
func Parity(more, coin func() bool) {
	x := 0
	for more() {
		if coin() {
			x += 2
		} else {
			x -= 4
		}
	}
	//facet:assert x != 1 // proved
}

// ParityOdd takes an odd amount.
func ParityOdd(more, coin func() bool) {
	x := 0
	for more() {
		if coin() {
			x += 2
		} else {
			x -= 3
		}
	}
	//facet:assert x != 1 // unsafe
}

// Least keeps the least of some values.
func Least(n int, pick func() int) {
	first := pick()
	least := first
	for i := 1; i < n; i++ {
		if x := pick(); x < least {
			least = x
		}
	}
	//facet:assert least <= first // proved
}

// LeastDiffers keeps the last.
func LeastDiffers(n int, pick func() int) {
	first := pick()
	least := first
	for i := 1; i < n; i++ {
		if x := pick(); x != least {
			least = x
		}
	}
	//facet:assert least <= first // unsafe
}
