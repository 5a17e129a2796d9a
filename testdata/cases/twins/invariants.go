package twins

// Each type here would keep 0 <= off <= len(buf), but for one function. Fields are
// told apart by their struct's field names, so each has one name of its own.

type Kept struct {
	buf  []byte
	off  int
	kept bool
}

func (r *Kept) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *Kept) Rest() []byte {
	return r.buf[r.off:] // proved
}

func (r *Kept) Skip(f func()) {
	if r.off < len(r.buf) {
		r.off++
	}
	f()
}

// Refill breaks the invariant only where nobody can look.
func (r *Kept) Refill(buf []byte) {
	r.off = len(buf)
	r.buf = buf
}

type AtReturn struct {
	buf      []byte
	off      int
	atReturn bool
}

func (r *AtReturn) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtReturn) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtReturn) Skip() { r.off++ }

type AtCallback struct {
	buf        []byte
	off        int
	atCallback bool
}

func (r *AtCallback) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtCallback) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtCallback) Visit(f func()) {
	r.off = 9
	f()
	r.off = 0
}

type AfterCallback struct {
	buf           []byte
	off           int
	afterCallback bool
}

func (r *AfterCallback) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AfterCallback) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AfterCallback) Skip(f func()) {
	if r.off < len(r.buf) {
		f()
		r.off++
	}
}

type AtIndex struct {
	buf     []byte
	off     int
	atIndex bool
}

func (r *AtIndex) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtIndex) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtIndex) Peek(s []byte, i int) byte {
	r.off = 9
	c := s[i]
	r.off = 0
	return c
}

type AtNil struct {
	buf   []byte
	off   int
	atNil bool
}

func (r *AtNil) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtNil) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtNil) Peek(p *Pair) int {
	r.off = 9
	n := p.A
	r.off = 0
	return n
}

type AtShift struct {
	buf     []byte
	off     int
	atShift bool
}

func (r *AtShift) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtShift) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtShift) Bit(n int) int {
	r.off = 9
	n = 1 << n
	r.off = 0
	return n
}

type AtLaterValue struct {
	buf          []byte
	off          int
	atLaterValue bool
}

func (r *AtLaterValue) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtLaterValue) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtLaterValue) Share(a, b int) (n int) {
	r.off, n, r.off = 9, a/b, 0
	return n
}

type AtLaterTarget struct {
	buf           []byte
	off           int
	atLaterTarget bool
}

func (r *AtLaterTarget) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtLaterTarget) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtLaterTarget) Mark(s []Pair, i int) {
	if len(s) <= len(r.buf) {
		r.off, s[i].A = i, 1
	}
}

type AtComparison struct {
	buf          []byte
	off          int
	atComparison bool
}

func (r *AtComparison) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtComparison) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtComparison) Same(a, b any) bool {
	r.off = 9
	same := a == b
	r.off = 0
	return same
}

type AtGenericComparison struct {
	buf                 []byte
	off                 int
	atGenericComparison bool
}

func (r *AtGenericComparison) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtGenericComparison) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func SameGeneric[T comparable](r *AtGenericComparison, a, b T) bool {
	r.off = 9
	same := a == b
	r.off = 0
	return same
}

type AtGenericDivision struct {
	buf               []byte
	off               int
	atGenericDivision bool
}

func (r *AtGenericDivision) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtGenericDivision) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func Quotient[T int8 | int64](r *AtGenericDivision, a, b T) T {
	r.off = 9
	a /= b
	r.off = 0
	return a
}

type AtChannelSize struct {
	buf           []byte
	off           int
	atChannelSize bool
}

func (r *AtChannelSize) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *AtChannelSize) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *AtChannelSize) Huge() chan int {
	r.off = 9
	c := make(chan int, 1<<60)
	r.off = 0
	return c
}

type InCopy struct {
	buf    []byte
	off    int
	inCopy bool
}

func (r *InCopy) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *InCopy) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *InCopy) Snapshot() InCopy {
	r.off = 9
	c := *r
	r.off = 0
	return c
}

type InLiteral struct {
	buf       []byte
	off       int
	inLiteral bool
}

func (r *InLiteral) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *InLiteral) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func NewInLiteral() []InLiteral { return []InLiteral{{off: 9}} }

type InInterface struct {
	buf         []byte
	off         int
	inInterface bool
}

func (r *InInterface) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *InInterface) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func NewInInterface() any { return InInterface{off: 9} }

type ByAddress struct {
	buf       []byte
	off       int
	byAddress bool
}

func (r *ByAddress) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *ByAddress) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *ByAddress) Offset() *int { return &r.off }

type ByAlias struct {
	buf     []byte
	off     int
	byAlias bool
}

func (r *ByAlias) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *ByAlias) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *ByAlias) Steal(from *ByAlias) {
	r.buf = from.buf
	n := len(r.buf)
	from.buf, from.off = nil, 0
	r.off = n
}

type ByConversion struct {
	buf          []byte
	off          int
	byConversion bool
}

func (r *ByConversion) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *ByConversion) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

type sameFields ByConversion

func (r *ByConversion) Skip() { (*sameFields)(r).off = 9 }

type ByClosure struct {
	buf       []byte
	off       int
	byClosure bool
}

func (r *ByClosure) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *ByClosure) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func (r *ByClosure) Skipper() func() {
	return func() { r.off = 9 }
}

type InEarlierRound struct {
	buf            []byte
	off            int
	inEarlierRound bool
}

func (r *InEarlierRound) Reset(buf []byte) { r.buf, r.off = buf, 0 }

func (r *InEarlierRound) Rest() []byte {
	return r.buf[r.off:] // unsafe
}

func SkipAll(list []InEarlierRound) {
	var last *InEarlierRound
	for i := range list {
		last = &list[i]
		last.off = 9
	}
	if last != nil {
		last.off = 0
	}
}

type Stack[T any] struct {
	items []T
	top   int
}

func (s *Stack[T]) Push(v T) {
	s.items = append(s.items[:s.top], v) // unknown
	s.top++
}

type Queue[T any] struct {
	items []T
	head  int
}

func (q *Queue[T]) Items() []T {
	return q.items[q.head:] // unsafe
}

func SkipOfOneInstance(q *Queue[string]) { q.head = 9 }

// ByteCursor and WordCursor have fields of the same names and kinds, and so share what is inferred of them.
type ByteCursor struct {
	cursorItems []byte
	cursorAt    int
}

func (c *ByteCursor) Set(items []byte) { c.cursorItems, c.cursorAt = items, len(items) }

func (c *ByteCursor) Rest() []byte { return c.cursorItems[c.cursorAt:] }

type WordCursor struct {
	cursorItems []int
	cursorAt    int
}

func (c *WordCursor) End() { c.cursorAt = len(c.cursorItems) }

func (c *WordCursor) Swap(items []int) { c.cursorItems = items }

func (c *WordCursor) Rest() []int {
	return c.cursorItems[c.cursorAt:] // unsafe
}

// ByteSpan and EmptySpan share an invariant too, but only bytes are limited to 2⁴⁸.
type ByteSpan struct {
	spanItems []byte
	spanEnd   int
}

func (s *ByteSpan) Set(items []byte) { s.spanItems, s.spanEnd = items, len(items) }

func (s *ByteSpan) Rest() []byte {
	return s.spanItems[s.spanEnd:] // proved
}

type EmptySpan struct {
	spanItems []struct{}
	spanEnd   int
}

func (s *EmptySpan) Set(items []struct{}) { s.spanItems, s.spanEnd = items, len(items) }

func (s *EmptySpan) Top(t *[2]int) int {
	return t[s.spanEnd>>48] // unsafe
}
