// Package reader is an example for "facet contracts".
package reader

// Reader yields the bytes of a buffer, one at a time.
type Reader struct {
	buf []byte
	off int
}

// Reset starts again on buf.
func (r *Reader) Reset(buf []byte) { r.buf, r.off = buf, 0 }

// Next returns the next byte. There must be one.
func (r *Reader) Next() byte {
	c := r.buf[r.off]
	r.off++
	return c
}
