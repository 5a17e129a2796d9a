// Package textbook holds single loops of the kinds that papers on invariants use.
// They are analysed with ideal integers. Each is followed by its unsafe twin.
package textbook

// Lockstep moves two counters together.
func Lockstep(more func() bool) {
	x, y := 0, 0
	for more() {
		x++
		y++
	}
	//facet:assert x == y // proved
}

// LockstepSkewed starts one ahead.
func LockstepSkewed(more func() bool) {
	x, y := 0, 1
	for more() {
		x++
		y++
	}
	//facet:assert x == y // unsafe
}

// Transfer empties one counter into another.
func Transfer(n int) {
	if n < 0 {
		return
	}
	x, y := n, 0
	for x > 0 {
		x--
		y++
	}
	//facet:assert y == n // proved
}

// TransferTooFar takes one more than there is.
func TransferTooFar(n int) {
	if n < 0 {
		return
	}
	x, y := n, 0
	for x >= 0 {
		x--
		y++
	}
	//facet:assert y == n // unsafe
}

// Triple keeps one counter at three times the other.
func Triple(n int) {
	i, j := 0, 0
	for i < n {
		i++
		j += 3
	}
	//facet:assert j == 3*i // proved
}

// TripleShort adds too little.
func TripleShort(n int) {
	i, j := 0, 0
	for i < n {
		i++
		j += 2
	}
	//facet:assert j == 3*i // unsafe
}

// Meet walks two counters towards each other.
func Meet() {
	i, j := 1, 20
	for j >= i {
		i += 2
		j--
	}
	//facet:assert j == 13 // proved
}

// MeetEarly stops a round sooner.
func MeetEarly() {
	i, j := 1, 20
	for j > i+1 {
		i += 2
		j--
	}
	//facet:assert j == 13 // unsafe
}

// Chase lets a fast counter catch a slow one.
func Chase(lead int) {
	if lead < 0 {
		return
	}
	hare, tortoise := 0, lead
	for hare < tortoise {
		hare += 2
		tortoise++
	}
	//facet:assert hare == tortoise && hare == 2*lead // proved
}

// ChaseOvertakes jumps past it.
func ChaseOvertakes(lead int) {
	if lead < 0 {
		return
	}
	hare, tortoise := 0, lead
	for hare < tortoise {
		hare += 3
		tortoise++
	}
	//facet:assert hare == tortoise && hare == 2*lead // unsafe
}

// Follow lets one counter follow another without passing it.
func Follow(more, coin func() bool) {
	head, tail := 0, 0
	for more() {
		if coin() {
			head++
		} else if tail < head {
			tail++
		}
	}
	//facet:assert 0 <= tail && tail <= head // proved
}

// FollowPasses steps when they are level.
func FollowPasses(more, coin func() bool) {
	head, tail := 0, 0
	for more() {
		if coin() {
			head++
		} else if tail <= head {
			tail++
		}
	}
	//facet:assert 0 <= tail && tail <= head // unsafe
}

// Accumulate adds a growing term to a sum.
func Accumulate(n int) {
	sum, term := 1, 0
	for term < n {
		sum += term
		term++
	}
	//facet:assert sum >= term // proved
}

// AccumulateFromZero lacks the head start.
func AccumulateFromZero(n int) {
	sum, term := 0, 0
	for term < n {
		sum += term
		term++
	}
	//facet:assert sum >= term // unsafe
}

// Fibonacci keeps its pair in order.
func Fibonacci(more func() bool) {
	a, b := 0, 1
	for more() {
		a, b = b, a+b
	}
	//facet:assert 0 <= a && a <= b // proved
}

// FibonacciDifference subtracts.
func FibonacciDifference(more func() bool) {
	a, b := 0, 1
	for more() {
		a, b = b, b-a
	}
	//facet:assert 0 <= a && a <= b // unsafe
}

// Stride overshoots by less than its step.
func Stride(n int) {
	if n < 0 {
		return
	}
	i := 0
	for i < n {
		i += 4
	}
	//facet:assert n <= i && i <= n+3 // proved
}

// StrideInclusive also steps from n.
func StrideInclusive(n int) {
	if n < 0 {
		return
	}
	i := 0
	for i <= n {
		i += 4
	}
	//facet:assert n <= i && i <= n+3 // unsafe
}

// Divide finds a remainder by subtraction.
func Divide(n int) {
	if n < 0 {
		return
	}
	q, r := 0, n
	for r >= 7 {
		r -= 7
		q++
	}
	//facet:assert n == 7*q+r && 0 <= r && r < 7 // proved
}

// DivideStrict leaves a whole divisor.
func DivideStrict(n int) {
	if n < 0 {
		return
	}
	q, r := 0, n
	for r > 7 {
		r -= 7
		q++
	}
	//facet:assert n == 7*q+r && 0 <= r && r < 7 // unsafe
}
