package textbook

// Clock wraps round at sixty.
func Clock(more func() bool) {
	s := 0
	for more() {
		s++
		if s == 60 {
			s = 0
		}
	}
	//facet:assert 0 <= s && s < 60 // proved
}

// ClockLate wraps a tick late.
func ClockLate(more func() bool) {
	s := 0
	for more() {
		s++
		if s == 61 {
			s = 0
		}
	}
	//facet:assert 0 <= s && s < 60 // unsafe
}

// Ring wraps round at a size that is not known.
func Ring(n int, more func() bool) {
	if n < 1 {
		return
	}
	i := 0
	for more() {
		i++
		if i == n {
			i = 0
		}
	}
	//facet:assert 0 <= i && i < n // proved
}

// RingEmpty admits a ring with no slot.
func RingEmpty(n int, more func() bool) {
	if n < 0 {
		return
	}
	i := 0
	for more() {
		i++
		if i == n {
			i = 0
		}
	}
	//facet:assert 0 <= i && i < n // unsafe
}

// Saturate counts up to its limit, and restarts only from there.
func Saturate(n int, more, coin func() bool) {
	if n < 1 {
		return
	}
	c := 0
	for more() {
		if coin() {
			if c != n {
				c++
			}
		} else if c == n {
			c = 1
		}
	}
	//facet:assert 0 <= c && c <= n // proved
}

// SaturateRestartsHigh can restart above the limit.
func SaturateRestartsHigh(n int, more, coin func() bool) {
	if n < 1 {
		return
	}
	c := 0
	for more() {
		if coin() {
			if c != n {
				c++
			}
		} else if c == n {
			c = 2
		}
	}
	//facet:assert 0 <= c && c <= n // unsafe
}

// Carry counts minutes and seconds.
func Carry(more func() bool) {
	ticks, m, s := 0, 0, 0
	for more() {
		ticks++
		if s < 59 {
			s++
		} else {
			m, s = m+1, 0
		}
	}
	//facet:assert ticks == 60*m+s // proved
}

// CarryLoses carries a tick early.
func CarryLoses(more func() bool) {
	ticks, m, s := 0, 0, 0
	for more() {
		ticks++
		if s < 58 {
			s++
		} else {
			m, s = m+1, 0
		}
	}
	//facet:assert ticks == 60*m+s // unsafe
}

// Streak tracks the longest run of heads.
func Streak(n int, coin func() bool) {
	if n < 0 {
		return
	}
	run, best := 0, 0
	for i := 0; i < n; i++ {
		if coin() {
			run++
		} else {
			run = 0
		}
		if run > best {
			best = run
		}
	}
	//facet:assert run <= best && best <= n // proved
}

// StreakExtra tosses once too often.
func StreakExtra(n int, coin func() bool) {
	if n < 0 {
		return
	}
	run, best := 0, 0
	for i := 0; i <= n; i++ {
		if coin() {
			run++
		} else {
			run = 0
		}
		if run > best {
			best = run
		}
	}
	//facet:assert run <= best && best <= n // unsafe
}

// Toggle flips between zero and one.
func Toggle(more func() bool) {
	x := 0
	for more() {
		x = 1 - x
	}
	//facet:assert x == 0 || x == 1 // proved
}

// ToggleWide flips between zero and two.
func ToggleWide(more func() bool) {
	x := 0
	for more() {
		x = 2 - x
	}
	//facet:assert x == 0 || x == 1 // unsafe
}

// Bounce turns round at both walls.
func Bounce(more func() bool) {
	x, up := 0, true
	for more() {
		if up {
			x++
		} else {
			x--
		}
		if x == 10 {
			up = false
		} else if x == 0 {
			up = true
		}
	}
	//facet:assert 0 <= x && x <= 10 // proved
}

// BounceOutwards starts into a wall.
func BounceOutwards(more func() bool) {
	x, up := 0, false
	for more() {
		if up {
			x++
		} else {
			x--
		}
		if x == 10 {
			up = false
		} else if x == 0 {
			up = true
		}
	}
	//facet:assert 0 <= x && x <= 10 // unsafe
}
