package twins

func setB(p *Pair) { p.B = 9 }
func setA(p *Pair) { p.A = 9 }

func CallWritesOther(p, q *Pair, t *[2]int) int {
	p.A = 1
	setB(q)
	return t[p.A] // proved
}

func CallWritesSame(p, q *Pair, t *[2]int) int {
	p.A = 1
	setA(q)
	return t[p.A] // unsafe
}

func setBoth(p, q *Pair) { p.A, q.A = 1, 9 }

func ArgumentsAlias(t *[2]int) int {
	var x Pair
	setBoth(&x, &x)
	return t[x.A] // unsafe
}

func reset(b *Box) { b.Pair.A = 1 }

func SummaryOfField(b *Box, t *[2]int) int {
	reset(b)
	return t[b.Pair.A] // proved
}

func resetAndSwap(b *Box, next *Pair) { b.Pair.A, b.Pair = 1, next }

func SummaryOfOldField(b *Box, next *Pair, t *[2]int) int {
	resetAndSwap(b, next)
	return t[b.Pair.A] // unsafe
}

func setAndPanic(p *Pair) {
	p.A = 9
	panic("set")
}

func swallow(p *Pair) {
	defer func() { _ = recover() }()
	setAndPanic(p)
}

func WrittenBeforePanic(p *Pair, t *[2]int) int {
	p.A = 1
	swallow(p)
	return t[p.A] // unsafe
}

func checked(i int) int {
	if i < 0 || i > 1 {
		panic("range")
	}
	return i
}

func forgiven(i int) (n int) {
	defer func() { _ = recover() }()
	n = i
	return checked(i)
}

func AfterCheck(i int, t *[2]int) int {
	checked(i)
	return t[i] // proved
}

func AfterRecoveredCheck(i int, t *[2]int) int {
	return t[forgiven(i)] // unsafe
}

func bumped() (n int) {
	defer func() { n += 9 }()
	return 1
}

func ResultChangedByDefer(t *[2]int) int {
	return t[bumped()] // unsafe
}

func onlyOne(i int, t *[2]int) int {
	return t[i] // proved
}

func CallsOnlyOne(t *[2]int) int { return onlyOne(1, t) }

func alsoValue(i int, t *[2]int) int {
	return t[i] // unsafe
}

func CallsAndHandsOut(t *[2]int) (int, func(int, *[2]int) int) { return alsoValue(1, t), alsoValue }

type table [2]int

func (t *table) at(i int) int {
	return t[i] // unsafe
}

type embedding struct{ *table }

func ThroughPromotedMethod(i int) int {
	var x interface{ at(int) int } = embedding{new(table)}
	return new(table).at(1) + x.at(i)
}

func later(p *Pair, t *[2]int) {
	_ = t[p.A] // unsafe
}

func DeferredSeesLaterMemory(t *[2]int) {
	p := &Pair{A: 1}
	defer later(p, t)
	p.A = 9
}

func CapturedLater(t *[2]int) int {
	i := 1
	get := func() int {
		return t[i] // unsafe
	}
	i = 9
	return get()
}

func down(n int, t *[4]int) int {
	if n == 0 {
		return 0
	}
	x := t[n] // proved
	return x + down(n-1, t)
}

func downByTwo(n int, t *[4]int) int {
	if n == 0 {
		return 0
	}
	x := t[n] // unsafe
	return x + downByTwo(n-2, t)
}

func Recursions(t *[4]int) int { return down(3, t) + downByTwo(3, t) }

func one() int  { return 1 }
func zero() int { return 0 }

func KnownTargets(first bool, t *[2]int) int {
	f := zero
	if first {
		f = one
	}
	return t[f()] // proved
}

func UnknownTarget(other func() int, t *[2]int) int {
	f := zero
	if other != nil {
		f = other
	}
	return t[f()] // unsafe
}

//facet:requires 0 <= i && i < 2
func trusting(i int) int { return i }

func BrokenRequirement(i int, t *[2]int) int {
	return t[trusting(i)] // unsafe
}

func firstOr(s string) int {
	if len(s) > 0 && s[0] == 'x' {
		return 1
	}
	return 9
}

func ElementOfNothing(t *[2]int) int {
	return t[firstOr("")] // unsafe
}

func fieldOr(p *Pair) int {
	if p == nil {
		return 9
	}
	return p.A
}

func FieldOfNil(t *[2]int) int {
	return t[fieldOr(nil)] // unsafe
}

func zeroOf[T any]() (z T) { return z }

func GenericZero(t *[2]int) int {
	return t[zeroOf[int]()+9] // unsafe
}

func twice[T int8 | int64](x T) T { return x + x }

func GenericWraps(t *[256]int) int {
	return t[twice(int8(100))] // unsafe
}
