// Package twins pairs each rule about calls and the heap with the nearest program that
// it must not prove. crash_test.go makes every line that is marked unsafe fail.
package twins

type Pair struct{ A, B int }

type Outer struct {
	Pair  Pair
	Array [4]int
}

func OtherField(p, q *Pair, t *[2]int) int {
	p.A = 1
	q.B = 9
	return t[p.A] // proved
}

func SameField(p, q *Pair, t *[2]int) int {
	p.A = 1
	q.A = 9
	return t[p.A] // unsafe
}

func OtherType(p *Pair, n *int32, t *[2]int) int {
	p.A = 1
	*n = 9
	return t[p.A] // proved
}

func IntoField(p *Pair, n *int, t *[2]int) int {
	p.A = 1
	*n = 9
	return t[p.A] // unsafe
}

func WholeAround(p *Pair, o *Outer, t *[2]int) int {
	p.A = 1
	*o = Outer{Pair: Pair{A: 9}}
	return t[p.A] // unsafe
}

func SliceBeside(o *Outer, s []int, t *[2]int) int {
	o.Pair.A = 1
	for i := range s {
		s[i] = 9
	}
	return t[o.Pair.A] // proved
}

func SliceInside(o *Outer, s []int, t *[2]int) int {
	o.Array[1] = 1
	for i := range s {
		s[i] = 9
	}
	return t[o.Array[1]] // unsafe
}

func ArrayOverSlice(s []int, a *[2]int, t *[2]int) int {
	if len(s) == 0 {
		return 0
	}
	s[0] = 1
	*a = [2]int{9, 9}
	return t[s[0]] // unsafe
}

func CopiedOver(p *Pair, s, from []Pair, t *[2]int) int {
	p.A = 1
	copy(s, from)
	return t[p.A] // unsafe
}

func AppendedInPlace(t *[2]int) int {
	s := make([]int, 2)
	_ = append(s[:1], 9)
	return t[s[1]] // unsafe
}

type Renamed Pair

func Converted(p *Pair, q *Renamed, t *[2]int) int {
	p.A = 1
	q.A = 9
	return t[p.A] // unsafe
}

func set[T any](p *T, v T) { *p = v }

func Generic(p, q *Pair, t *[2]int) int {
	p.A = 1
	set(q, Pair{A: 9})
	return t[p.A] // unsafe
}

func Chosen(first bool, t *[2]int) int {
	var x, y Pair
	p, q := &x, &y
	if first {
		p, q = &y, &x
	}
	p.A = 1
	q.A = 9
	return t[p.A] // proved
}

func ChosenApart(first, second bool, t *[2]int) int {
	var x, y Pair
	p, q := &x, &x
	if first {
		p = &y
	}
	if second {
		q = &y
	}
	p.A = 1
	q.A = 9
	return t[p.A] // unsafe
}

// One site makes many objects, so a store to the newest leaves the one before it alone.
func EarlierObject(n int, t *[2]int) (sum int) {
	var previous *Pair
	for range n {
		p := &Pair{A: 1}
		if previous != nil {
			sum += t[previous.A] // unsafe
		}
		p.A = 9
		previous = p
	}
	return sum
}

func Unescaped(f func(), t *[2]int) int {
	p := &Pair{A: 1}
	f()
	n := t[p.A] // proved
	Leaked = p
	return n
}

var Leaked *Pair

func Escaped(f func(), t *[2]int) int {
	p := &Pair{A: 1}
	Leaked = p
	f()
	return t[p.A] // unsafe
}

func EscapedLastRound(f func(), t *[2]int) (sum int) {
	p := &Pair{}
	for range 2 {
		p.A = 1
		f()
		sum += t[p.A] // unsafe
		Leaked = p
	}
	return sum
}

type Box struct{ Pair *Pair }

func EscapedInside(f func(*Box), t *[2]int) int {
	p := &Pair{A: 1}
	f(&Box{p})
	return t[p.A] // unsafe
}

func EscapedByMap(m map[int]*Pair, t *[2]int) int {
	p := &Pair{A: 1}
	m[0] = p
	m[0].A = 9
	return t[p.A] // unsafe
}

func EscapedByInterface(t *[2]int) int {
	p := &Pair{A: 1}
	var x any = p
	x.(*Pair).A = 9
	return t[p.A] // unsafe
}

func EscapedByAppend(t *[2]int) int {
	p := &Pair{A: 1}
	list := append([]*Pair(nil), p)
	for _, q := range list {
		q.A = 9
	}
	return t[p.A] // unsafe
}

func EscapedByChannel(t *[2]int) int {
	p, c := &Pair{A: 1}, make(chan *Pair, 1)
	c <- p
	(<-c).A = 9
	return t[p.A] // unsafe
}

func identity(p *Pair) *Pair { return p }

func HandedBack(t *[2]int) int {
	p := &Pair{A: 1}
	identity(p).A = 9
	return t[p.A] // unsafe
}

func ByGoroutine(t *[2]int) int {
	n, done := 1, make(chan bool)
	go func() { n = 9; close(done) }()
	<-done
	return t[n] // unsafe
}

func MapEntryChanged(m, other map[int]int, t *[2]int) int {
	if m[0] != 1 {
		return 0
	}
	other[0] = 9
	return t[m[0]] // unsafe
}

func grow(m map[int]int) { m[len(m)] = 0 }

func MapGrownByCall(m map[int]int, t *[2]int) int {
	if len(m) != 1 {
		return 0
	}
	grow(m)
	return t[len(m)] // unsafe
}

func setText[T string | []byte](p *T, v T) { *p = v }

func StringSetByGeneric() byte {
	s := "ab"
	setText(&s, "")
	return s[0] // unsafe
}

func StringAsTypeParameter[T string | []byte](p *T, q *string) byte {
	if len(*p) == 0 {
		return 0
	}
	*q = ""
	return (*p)[0] // unsafe
}

type nothing[T any] struct{}

func drop[T any](p *[]nothing[T]) { *p = nil }

func EmptyStructsOfGeneric() {
	s := make([]nothing[int], 3)
	drop(&s)
	_ = s[1] // unsafe
}
