package textbook

// Join moves one counter, and from halfway both.
func Join() {
	x, y := 0, 50
	for x < 100 {
		x++
		if x > 50 {
			y++
		}
	}
	//facet:assert y == 100 // proved
}

// JoinEarly starts the second a round soon.
func JoinEarly() {
	x, y := 0, 50
	for x < 100 {
		x++
		if x >= 50 {
			y++
		}
	}
	//facet:assert y == 100 // unsafe
}

// JoinAt does the same with a length that is not known.
func JoinAt(n int) {
	if n < 0 {
		return
	}
	x, y := 0, n
	for x < 2*n {
		x++
		if x > n {
			y++
		}
	}
	//facet:assert y == 2*n // proved
}

// JoinAtLate starts the second a round late.
func JoinAtLate(n int) {
	if n < 0 {
		return
	}
	x, y := 0, n
	for x < 2*n {
		x++
		if x > n+1 {
			y++
		}
	}
	//facet:assert y == 2*n // unsafe
}

// Hill climbs, and then descends to where it began.
func Hill() {
	x, y := 0, 0
	for {
		if x <= 50 {
			y++
		} else {
			y--
		}
		if y < 0 {
			break
		}
		x++
	}
	//facet:assert x == 102 // proved
}

// HillLower turns a step soon.
func HillLower() {
	x, y := 0, 0
	for {
		if x < 50 {
			y++
		} else {
			y--
		}
		if y < 0 {
			break
		}
		x++
	}
	//facet:assert x == 102 // unsafe
}

// Roof rises for n rounds and falls for n.
func Roof(n int) {
	if n < 0 {
		return
	}
	h := 0
	for i := 0; i < 2*n; i++ {
		if i < n {
			h++
		} else {
			h--
		}
	}
	//facet:assert h == 0 // proved
}

// RoofLopsided rises once more.
func RoofLopsided(n int) {
	if n < 0 {
		return
	}
	h := 0
	for i := 0; i < 2*n; i++ {
		if i <= n {
			h++
		} else {
			h--
		}
	}
	//facet:assert h == 0 // unsafe
}

// FillThenEmpty changes phase by a flag.
func FillThenEmpty(n int, more func() bool) {
	if n < 1 {
		return
	}
	level, filling := 0, true
	for more() {
		if filling {
			level++
			filling = level < n
		} else if level > 0 {
			level--
		}
	}
	//facet:assert 0 <= level && level <= n // proved
}

// FillThenEmptySpills fills once too often.
func FillThenEmptySpills(n int, more func() bool) {
	if n < 1 {
		return
	}
	level, filling := 0, true
	for more() {
		if filling {
			level++
			filling = level <= n
		} else if level > 0 {
			level--
		}
	}
	//facet:assert 0 <= level && level <= n // unsafe
}

// Mode takes the same branch in every round.
func Mode(n int, double bool) {
	if n < 0 {
		return
	}
	x := 0
	for i := 0; i < n; i++ {
		x++
		if double {
			x++
		}
	}
	//facet:assert x == n || x == 2*n // proved
}

// ModeSwitches changes its mind.
func ModeSwitches(n int, double bool) {
	if n < 0 {
		return
	}
	x := 0
	for i := 0; i < n; i++ {
		x++
		if double {
			x++
		}
		double = !double
	}
	//facet:assert x == n || x == 2*n // unsafe
}

// Alternate feeds two counters in turn.
func Alternate(more func() bool) {
	a, b, turn := 0, 0, 0
	for more() {
		if turn == 0 {
			a++
		} else {
			b++
		}
		turn = 1 - turn
	}
	//facet:assert b <= a && a <= b+1 // proved
}

// AlternateOtherFirst begins with the second.
func AlternateOtherFirst(more func() bool) {
	a, b, turn := 0, 0, 1
	for more() {
		if turn == 0 {
			a++
		} else {
			b++
		}
		turn = 1 - turn
	}
	//facet:assert b <= a && a <= b+1 // unsafe
}

// Speed changes its step at a threshold.
func Speed() {
	x := 0
	for x < 40 {
		if x < 10 {
			x++
		} else {
			x += 5
		}
	}
	//facet:assert x == 40 // proved
}

// SpeedLate changes it off the grid.
func SpeedLate() {
	x := 0
	for x < 40 {
		if x < 11 {
			x++
		} else {
			x += 5
		}
	}
	//facet:assert x == 40 // unsafe
}
