// Package bugs holds the common causes of crashes, each beside its mended twin.
package bugs

import (
	"bytes"
	"encoding/binary"
	"strings"
)

func NegativeLength(b []byte) []byte {
	if len(b) < 2 {
		return nil
	}
	n := int(int16(binary.LittleEndian.Uint16(b)))
	if n > len(b)-2 {
		return nil
	}
	return b[2 : 2+n] // fails
}

func NegativeLengthMended(b []byte) []byte {
	if len(b) < 2 {
		return nil
	}
	n := int(int16(binary.LittleEndian.Uint16(b)))
	if n < 0 || n > len(b)-2 {
		return nil
	}
	return b[2 : 2+n] // proved
}

func LongLength(b []byte) []byte {
	if len(b) < 5 || string(b[:4]) != "RIFF" {
		return nil
	}
	n := int(b[4])
	return b[5 : 5+n] // fails
}

func LongLengthMended(b []byte) []byte {
	if len(b) < 5 || string(b[:4]) != "RIFF" {
		return nil
	}
	n := int(b[4])
	if n > len(b)-5 {
		return nil
	}
	return b[5 : 5+n] // proved
}

func VarintLength(b []byte) []byte {
	size, n := binary.Uvarint(b)
	if n <= 0 || n > len(b) || int(size) > len(b)-n {
		return nil
	}
	return b[n:][:int(size)] // fails
}

func VarintLengthMended(b []byte) []byte {
	size, n := binary.Uvarint(b)
	if n <= 0 || n > len(b) || size > uint64(len(b)-n) {
		return nil
	}
	return b[n:][:int(size)] // proved
}

func Overflow(b []byte, offset, length int) []byte {
	if offset < 0 || length < 0 || offset+length > len(b) {
		return nil
	}
	return b[offset : offset+length] // fails
}

func OverflowMended(b []byte, offset, length int) []byte {
	if offset < 0 || length < 0 || length > len(b)-offset {
		return nil
	}
	return b[offset : offset+length] // proved
}

func DecodedOverflow(b []byte) []byte {
	if len(b) < 8 || len(b) > 1<<30 {
		return nil
	}
	offset, length := binary.BigEndian.Uint32(b), binary.BigEndian.Uint32(b[4:])
	if offset+length > uint32(len(b)) {
		return nil
	}
	return b[offset : offset+length] // fails
}

func DecodedOverflowMended(b []byte) []byte {
	if len(b) < 8 || len(b) > 1<<30 {
		return nil
	}
	offset, length := uint64(binary.BigEndian.Uint32(b)), uint64(binary.BigEndian.Uint32(b[4:]))
	if offset+length > uint64(len(b)) {
		return nil
	}
	return b[offset : offset+length] // proved
}

func ByteWraps(b []byte) []byte {
	if len(b) < 2 {
		return nil
	}
	end := b[1] + 2
	if int(end) > len(b) {
		return nil
	}
	return b[2:end] // fails
}

func ByteWrapsMended(b []byte) []byte {
	if len(b) < 2 {
		return nil
	}
	end := int(b[1]) + 2
	if end > len(b) {
		return nil
	}
	return b[2:end] // proved
}

func Advanced(s string) (out []byte) {
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' {
			i++
		}
		out = append(out, s[i]) // fails
	}
	return out
}

func AdvancedMended(s string) (out []byte) {
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' && i+1 < len(s) {
			i++
		}
		out = append(out, s[i]) // proved
	}
	return out
}

func Scan(b []byte) int {
	i := 0
	for b[i] != 0 { // fails
		i++
	}
	return i
}

func ScanMended(b []byte) int {
	i := 0
	for i < len(b) && b[i] != 0 { // proved
		i++
	}
	return i
}

func NotFound(line []byte) []byte {
	return line[:bytes.IndexByte(line, '=')] // fails
}

func NotFoundMended(line []byte) []byte {
	if i := bytes.IndexByte(line, '='); i >= 0 {
		return line[:i] // proved
	}
	return line
}

func SecondNotFound(s string) string {
	start := strings.Index(s, "<<")
	if start < 0 {
		return ""
	}
	return s[start+2 : strings.Index(s, ">>")] // unsafe
}

func Overlap(s string) string {
	if strings.HasPrefix(s, `"`) && strings.HasSuffix(s, `"`) {
		return s[1 : len(s)-1] // fails
	}
	return s
}

func OverlapMended(s string) string {
	if len(s) >= 2 && strings.HasPrefix(s, `"`) && strings.HasSuffix(s, `"`) {
		return s[1 : len(s)-1] // proved
	}
	return s
}

func CommentOverlap(s string) string {
	if !strings.HasPrefix(s, "/*") || !strings.HasSuffix(s, "*/") {
		return s
	}
	return s[2 : len(s)-2] // fails
}

func WeakGuard(s []int, i int) int {
	if i < 0 || i > len(s) {
		return 0
	}
	return s[i] // fails
}

func WeakGuardMended(s []int, i int) int {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i] // proved
}

var names = [...]string{"zero", "one", "two"}

type Kind uint8

func (k Kind) String() string {
	if int(k) > len(names) {
		return "?"
	}
	return names[k] // fails
}
