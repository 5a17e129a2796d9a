package twins

func below(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

func through(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i <= n && yield(i); i++ {
		}
	}
}

func either(n int, closed bool) func(func(int) bool) {
	if closed {
		return through(n)
	}
	return below(n)
}

func RangeOverIterator(s []int) {
	for i := range below(len(s)) {
		s[i]++ // proved
	}
}

func RangeOverLongerIterator(s []int) {
	for i := range through(len(s)) {
		s[i]++ // unsafe
	}
}

func RangeOverEitherIterator(s []int, closed bool) {
	for i := range either(len(s), closed) {
		s[i]++ // unsafe
	}
}

func withRoom(s []byte, n int) []byte {
	if short := n - (cap(s) - len(s)); short > 0 {
		s = append(s[:cap(s)], make([]byte, short)...)[:len(s)]
	}
	return s
}

func RoomMade(s []byte, n uint8) []byte {
	return withRoom(s, int(n))[:len(s)+int(n)] // proved
}

func MoreThanRoomMade(s []byte, n uint8) []byte {
	return withRoom(s, int(n))[:len(s)+int(n)+1] // unsafe
}
