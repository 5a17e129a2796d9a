package textbook

// UpTo counts until it equals its bound.
func UpTo(n int) {
	if n < 0 {
		return
	}
	for i := 0; i != n; i++ {
		//facet:assert i < n // proved
	}
}

// UpToNegative lets the bound be negative.
func UpToNegative(n int) {
	if n < -1 {
		return
	}
	for i := 0; i != n; i++ {
		//facet:assert i < n // unsafe
	}
}

// DownTo counts down to zero.
func DownTo(n int) {
	if n < 0 {
		return
	}
	for x := n; x != 0; x-- {
		//facet:assert x > 0 // proved
	}
}

// DownToByTwo can step over zero.
func DownToByTwo(n int) {
	if n < 0 {
		return
	}
	for x := n; x != 0; x -= 2 {
		//facet:assert x > 0 // unsafe
	}
}

// Drain empties two equal counters by testing one.
func Drain(a, b int) {
	x, y := a, b
	for x != 0 {
		x--
		y--
	}
	//facet:assert a != b || y == 0 // proved
}

// DrainUneven drains one faster.
func DrainUneven(a, b int) {
	x, y := a, b
	for x != 0 {
		x--
		y -= 2
	}
	//facet:assert a != b || y == 0 // unsafe
}

// Evens reaches an even bound in steps of two.
func Evens() {
	for i := 0; i != 100; i += 2 {
		//facet:assert i <= 98 // proved
	}
}

// EvensFromOne misses the bound.
func EvensFromOne() {
	for i := 1; i != 100; i += 2 {
		//facet:assert i <= 98 // unsafe
	}
}

// Close narrows a gap from either end.
func Close(lo, hi int, coin func() bool) {
	if lo > hi {
		return
	}
	for lo != hi {
		//facet:assert lo < hi // proved
		if coin() {
			lo++
		} else {
			hi--
		}
	}
}

// CloseBothEnds can move both ends at once.
func CloseBothEnds(lo, hi int, coin func() bool) {
	if lo > hi {
		return
	}
	for lo != hi {
		//facet:assert lo < hi // unsafe
		if coin() {
			lo++
		}
		hi--
	}
}

// Euclid keeps both numbers positive.
func Euclid(a, b int) {
	if a < 1 || b < 1 {
		return
	}
	for a != b {
		//facet:assert a >= 1 && b >= 1 // proved
		if a > b {
			a -= b
		} else {
			b -= a
		}
	}
}

// EuclidZero admits zero.
func EuclidZero(a, b int) {
	if a < 1 || b < 0 {
		return
	}
	for a != b {
		//facet:assert a >= 1 && b >= 1 // unsafe
		if a > b {
			a -= b
		} else {
			b -= a
		}
	}
}

// Approach moves towards a target from either side.
func Approach(x, target int) {
	start := x
	for x != target {
		if x < target {
			x++
		} else {
			x--
		}
		//facet:assert start <= x && x <= target || target <= x && x <= start // proved
	}
	_ = start
}

// ApproachLeaps can jump over it.
func ApproachLeaps(x, target int) {
	start := x
	for x != target {
		if x < target {
			x += 2
		} else {
			x--
		}
		//facet:assert start <= x && x <= target || target <= x && x <= start // unsafe
	}
	_ = start
}
