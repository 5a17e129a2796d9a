package twins

type counter interface {
	put(int)
	get() int
}

type plain struct{ n int }

func (p *plain) put(n int) { p.n = n }
func (p *plain) get() int  { return p.n }

type ninefold struct{ m int }

func (p *ninefold) put(n int) { p.m = n }
func (p *ninefold) get() int  { return 9 * p.m }

func EitherObject(first bool, t *[2]int) int {
	var c counter = &plain{}
	if first {
		c = &plain{n: 9}
	}
	c.put(1)
	return t[c.get()] // proved
}

func EitherType(first bool, t *[2]int) int {
	var c counter = &plain{}
	if first {
		c = &ninefold{}
	}
	c.put(1)
	return t[c.get()] // unsafe
}

func ObjectOfLastRound(n int, t *[2]int) int {
	var c counter = &plain{}
	for range n {
		c.put(1)
		c = &plain{n: 9}
	}
	return t[c.get()] // unsafe
}

func upTo(n int, visit func(int)) {
	for i := range n {
		visit(i)
	}
}

func CalledBack(s []int) {
	upTo(len(s), func(i int) {
		s[i] = 0 // proved
	})
}

func CalledBackAfterShrinking(s []int) {
	upTo(len(s), func(i int) {
		s[i] = 0 // unsafe
		s = s[:i]
	})
}

var Retained func(int)

func upToAndRetain(n int, visit func(int)) {
	upTo(n, visit)
	Retained = visit
}

func CalledBackAndRetained(s []int) {
	upToAndRetain(len(s), func(i int) {
		s[i] = 0 // unsafe
	})
}

func upToAndReturn(n int, visit func(int)) func(int) {
	upTo(n, visit)
	return visit
}

func CalledBackAndReturned(s []int) {
	upToAndReturn(len(s), func(i int) {
		s[i] = 0 // unsafe
	})(len(s))
}

func upToShifted(n int, visit func(int)) { upTo(n, func(i int) { visit(i + 1) }) }

func CalledBackByWrapper(s []int) {
	upToShifted(len(s), func(i int) {
		s[i] = 0 // unsafe
	})
}

func upToAndLast(n int, visit func(int)) {
	defer visit(n)
	upTo(n, visit)
}

func CalledBackLater(s []int) {
	upToAndLast(len(s), func(i int) {
		s[i] = 0 // unsafe
	})
}

func downFrom(n int, visit func(int)) {
	if visit(n); n >= 0 {
		downFrom(n-1, visit)
	}
}

func CalledBackByRecursion(t *[2]int) {
	downFrom(1, func(i int) {
		t[i] = 0 // unsafe
	})
}

type Window struct {
	data  []byte
	start int
}

func (w *Window) move(to int) { w.start = to }

func (w *Window) Rewind() { w.move(0) }

func (w *Window) Mover() func(int) { return w.move }

func (w *Window) Rest() []byte {
	return w.data[w.start:] // unsafe
}

type selfish func(selfish, int) int

func PassedToItself(t *[2]int) int {
	f := func(self selfish, i int) int {
		if self != nil {
			self(nil, 0)
		}
		return t[i] // unsafe
	}
	return f(f, 9)
}
