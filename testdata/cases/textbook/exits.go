package textbook

// RanOrNot ends at its bound, unless it never ran.
func RanOrNot(n int) {
	i := 0
	for i < n {
		i++
	}
	//facet:assert i == n || i == 0 && n < 0 // proved
}

// RanOrNotInclusive runs once more.
func RanOrNotInclusive(n int) {
	i := 0
	for i <= n {
		i++
	}
	//facet:assert i == n || i == 0 && n < 0 // unsafe
}

// Countdown ends at zero, unless it began below.
func Countdown(n int) {
	x := n
	for x > 0 {
		x--
	}
	if x != 0 {
		//facet:assert n < 0 // proved
	}
}

// CountdownByTwo can end below zero.
func CountdownByTwo(n int) {
	x := n
	for x > 0 {
		x -= 2
	}
	if x != 0 {
		//facet:assert n < 0 // unsafe
	}
}

// LastSeen sets a variable only if it runs.
func LastSeen(n, last int) {
	i := 0
	for i < n {
		last = i
		i++
	}
	if n > 0 {
		//facet:assert last == n-1 // proved
	}
}

// LastSeenEmpty also trusts it after no round.
func LastSeenEmpty(n, last int) {
	i := 0
	for i < n {
		last = i
		i++
	}
	if n >= 0 {
		//facet:assert last == n-1 // unsafe
	}
}

// Remaining recomputes what is left in each round.
func Remaining(n, left int) {
	for i := 1; i <= n; i++ {
		left = n - i
	}
	if n >= 1 {
		//facet:assert left == 0 // proved
	}
}

// RemainingShort omits the last round.
func RemainingShort(n, left int) {
	for i := 1; i < n; i++ {
		left = n - i
	}
	if n >= 1 {
		//facet:assert left == 0 // unsafe
	}
}

// Found leaves early with a flag set.
func Found(n int, coin func() bool) {
	i, found := 0, false
	for ; i < n; i++ {
		if coin() {
			found = true
			break
		}
	}
	if found {
		//facet:assert 0 <= i && i < n // proved
	}
}

// FoundNoBreak goes on after the find.
func FoundNoBreak(n int, coin func() bool) {
	i, found := 0, false
	for ; i < n; i++ {
		if coin() {
			found = true
		}
	}
	if found {
		//facet:assert 0 <= i && i < n // unsafe
	}
}

// Sentinel ends with -1 or a position.
func Sentinel(n int, coin func() bool) {
	at := -1
	for i := 0; i < n; i++ {
		if coin() {
			at = i
		}
	}
	//facet:assert at == -1 || 0 <= at && at < n // proved
	_ = at
}

// SentinelNext records the next position.
func SentinelNext(n int, coin func() bool) {
	at := -1
	for i := 0; i < n; i++ {
		if coin() {
			at = i + 1
		}
	}
	//facet:assert at == -1 || 0 <= at && at < n // unsafe
	_ = at
}

// AtLeastOnce tests at the bottom.
func AtLeastOnce(n int) {
	i := 0
	for {
		i++
		if i >= n {
			break
		}
	}
	//facet:assert i == n || i == 1 && n < 1 // proved
}

// AtLeastOnceStrict leaves a round late.
func AtLeastOnceStrict(n int) {
	i := 0
	for {
		i++
		if i > n {
			break
		}
	}
	//facet:assert i == n || i == 1 && n < 1 // unsafe
}

// EitherBound stops at the nearer of two bounds.
func EitherBound(a, b int) {
	if a < 0 || b < 0 {
		return
	}
	i := 0
	for i < a && i < b {
		i++
	}
	//facet:assert i <= a && i <= b && (i == a || i == b) // proved
}

// EitherBoundFarther stops at the farther.
func EitherBoundFarther(a, b int) {
	if a < 0 || b < 0 {
		return
	}
	i := 0
	for i < a || i < b {
		i++
	}
	//facet:assert i <= a && i <= b && (i == a || i == b) // unsafe
}
