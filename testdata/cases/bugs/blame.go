package bugs

import (
	"bytes"
	"encoding/binary"
)

// The caller's test is too weak for its helper.
func trailer(b []byte) byte {
	return b[7] // fails
}

func Trailer(b []byte) byte {
	if len(b) < 7 {
		return 0
	}
	return trailer(b)
}

// The caller only passes its helper's expectation on.
func header(b []byte) byte {
	return b[3] // conditional
}

func Header(b []byte) byte { return header(b) }

// The caller passes a length that it decoded.
func take(b []byte, n int) []byte {
	return b[:n] // fails
}

func Take(b []byte) []byte {
	if len(b) == 0 {
		return nil
	}
	return take(b[1:], int(b[0]))
}

// A test of one bound is no promise about the other.
func OrZero(s []int, i int) int {
	if i >= len(s) {
		return 0
	}
	return s[i] // conditional
}

// A test of one length is no promise about another.
func First(dst, src []int) {
	if len(src) > 0 {
		dst[0] = src[0] // conditional
	}
}

// Outsiders cannot get to the bug.
func hidden(b []byte) byte {
	if len(b) < 2 {
		return 0
	}
	return b[2] // conditional
}

// The failure never leaves the function.
func Recovered(b []byte) (n int) {
	defer func() { _ = recover() }()
	for b[n] != 0 { // unsafe
		n++
	}
	return n
}

type Frame struct {
	Header struct{ unused int }
	Body   *Body
}

type Body struct {
	Rows [][]int
	Row  uint8
}

func (f *Frame) Row() []int {
	if f.Body == nil || int(f.Body.Row) > len(f.Body.Rows) {
		return nil
	}
	return f.Body.Rows[f.Body.Row] // fails
}

// Only a private field could make this one fail, and no code sets it.
type Sealed struct {
	Data []byte
	open bool
}

func (s Sealed) Byte() byte {
	if !s.open || len(s.Data) < 1 {
		return 0
	}
	return s.Data[1] // conditional
}

// No input that meets len(s) >= 4 gets here, so that is no precondition.
func Vacuous(s []int, seen func(int) bool) int {
	if len(s)*len(s) < 9 {
		return s[3] // unsafe
	}
	return 0
}

func Checksum(b []byte) uint32 {
	if len(b) < 7 {
		return 0
	}
	return binary.BigEndian.Uint32(b[4:]) // requires fails
}

func ChecksumMended(b []byte) uint32 {
	if len(b) < 8 {
		return 0
	}
	return binary.BigEndian.Uint32(b[4:]) // no requires
}

func Word(b []byte) uint32 {
	return binary.BigEndian.Uint32(b) // no requires
}

// The loop's test is of another length, so the function only expects a short slice.
func Spread(s []int) (a [4]int) {
	for i := range s {
		a[i] = 1 // conditional
	}
	return a
}

type Grid struct {
	Cells         []int
	Width, Height int
}

// Only fields that disagree make this fail, though no linear precondition says so.
func (g *Grid) Corner() int {
	if g.Width <= 0 || g.Height <= 0 {
		return 0
	}
	return g.Cells[g.Width*g.Height-1] // unsafe
}

// Only too short a dst makes this fail.
func Unescape(dst, src []byte) {
	n := 0
	for _, c := range src {
		for range c & 3 {
			dst[n] = c // unsafe
			n++
		}
	}
}

type Record struct{ key []byte }

// A zero struct is a fair receiver, since some data gets past the site.
func (r *Record) Unmarshal(line []byte) {
	r.key = line[:bytes.IndexByte(line, 0)] // fails
}

// Only too short a dst makes this fail, whichever argument is taken for the data.
func Pack(dst, src []byte) {
	for i := range src {
		dst[i*i/len(src)] = 1 // unsafe
	}
}

// The separator is another sequence, but no length of either would help.
func Before(line, separators []byte) []byte {
	if len(separators) == 0 {
		return line
	}
	return line[:bytes.IndexByte(line, separators[0])] // fails
}

// A length that is enough on both branches is a precondition, though no one constraint of the hull says so.
func EitherOffset(s []int, wide bool) int {
	i := 1
	if wide {
		i = 5
	}
	return s[i] // conditional
}

var offset int

func SetOffset(n int) { offset = n }

func currentOffset() int { return offset }

// What it expects of the global cannot be said, since a parameter has its name. That makes it no bug.
func ShadowedOffset(s []int, offset int) int {
	return s[currentOffset()] + offset // unsafe
}
