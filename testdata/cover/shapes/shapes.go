// Package shapes has each kind of statement and array access that probes must be fitted into.
// Every function takes two small numbers, so that a test can call them all alike.
package shapes

type flag bool

type point struct{ x, y int }

type stack struct {
	items [4]int
	n     int
}

var total int

func Branches(a, b int) int {
	x := 0
	if y := a - b; y > 0 && a > 1 {
		x = y
	} else if b > 2 {
		x = b
	} else if a == b {
	} else {
		return -1
	}
	switch x++; {
	case x > 2, a == 0:
		x = 0
		fallthrough
	case b == 1:
		x += a
	case b == 3:
	}
	return x
}

func Loops(a, b int) (n int) {
	for i := 0; flag(i < a); i++ {
		if i == b {
			continue
		}
		for range b {
			n += i
		}
	}
	for ; b > 0; b-- {
	}
	for {
		if n--; n < a {
			break
		}
	}
	for i, r := range "hé"[:a] {
		n += i + int(r)
	}
	return
}

func Labels(a, b int) int {
	n := 0
again:
	for i := range a {
	inner:
		switch {
		case i == b:
			b++
			goto again
		case i == 2:
			continue again
		case n > 1:
			break inner
		default:
			n++
		}
	}
	if n > b {
		goto done
	}
	n = b
done:
	return n
}

func Kinds(a, b int) int {
	var v any = a
	if b == 1 {
		v = "one"
	} else if b == 2 {
		v = nil
	}
	switch t := v.(type) {
	case int:
		a = t + 1
	case string, nil:
	}
	return a
}

func FallsOff(a, b int) {
	total = 0
	if a > b {
		total = a
	}
	if total > 1 {
		total = b
	}
}

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := range n {
			if !yield(i) {
				return
			}
		}
	}
}

func Iterates(a, b int) int {
	sum := 0
	for i := range upTo(a) {
		if i == b {
			continue
		}
		if sum += i; sum > 2 {
			return sum
		}
		if b == 3 {
			break
		}
	}
	return -sum
}

func Recurses(a, b int) int {
	x := 1
	if a > 0 {
		x = Recurses(a-1, b+1)
	}
	if b > 1 {
		return x
	}
	return x + 1
}

func Panics(a, b int) (n int) {
	defer func() {
		if recover() != nil {
			n = -1
		}
	}()
	x := a
	q := 6 / b
	y := x + q
	if y == 4 {
		panic(y)
	}
	return y
}

func Elements(a, b int) int {
	s := make([]int, 4)
	s[a] = 1
	s[uint8(b)] += 2
	if s[1] > 0 && s[2] == 0 {
		s[a], s[0] = s[0], s[a]
	}
	sum := 0
	for _, v := range s {
		sum += v
	}
	return sum + s[half(a)]
}

func half(n int) int { return n / 2 }

func Carried(a, b int) int {
	var s [5]int
	for i := 1; i <= a; i++ {
		s[i] = s[i-1] + i
	}
	if s[b] = 7; s[3] > 6 {
		return 0
	}
	return s[b+1]
}

func Fields(a, b int) int {
	var ps [4]point
	ps[a].x = 5
	ps[b].y = 6
	p := &ps[1]
	p.x++
	st := &stack{}
	st.items[st.n] = ps[2].x
	if a > b {
		st.n++
	}
	return st.items[st.n] + ps[0].y
}

func Literal(a, b int) int {
	s := []int{4, 5, 6, 7}
	if b > 2 {
		s[1] = 5
	}
	return s[a]
}

// Grows moves its stack, and the array on it, between the store and the load.
func Grows(a, b int) int {
	var s [4]int
	s[a] = 1
	deep(3000)
	return s[b]
}

func deep(n int) int {
	if n == 0 {
		return 0
	}
	return deep(n-1) + 1
}

func Correlated(a, b int) int {
	x := 0
	if a > b {
		x = 1
	}
	if a > b {
		return x
	}
	return -x
}

// Forgets defines every variable again between its branches, so no definition's paths span both.
func Forgets(a, b int) int {
	if a > 0 {
		b++
	}
	a, b = b, a
	if a > 0 {
		b++
	}
	return b
}
