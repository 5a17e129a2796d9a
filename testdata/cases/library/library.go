// Package library leans on the contracts of the standard library. Each safe function has an unsafe twin.
package library

import (
	"bytes"
	"crypto/subtle"
	"log"
	"math"
	"math/bits"
	"os"
	"runtime"
	"strings"
	"sync"
)

func AtByte(b []byte, c byte) byte {
	if i := bytes.IndexByte(b, c); i != -1 {
		return b[i] // proved
	}
	return 0
}

func AfterByte(b []byte, c byte) byte {
	if i := bytes.IndexByte(b, c); i != -1 {
		return b[i+1] // unsafe
	}
	return 0
}

func AfterFirst(s, sep string) string {
	if i := strings.Index(s, sep); i != -1 {
		return s[i+len(sep):] // proved
	}
	return ""
}

// An empty separator is found in an empty string.
func AtFirst(s, sep string) byte {
	if i := strings.Index(s, sep); i != -1 {
		return s[i] // unsafe
	}
	return 0
}

func AfterLast(s, sep string) string {
	if i := strings.LastIndex(s, sep); i >= 0 {
		return s[i+len(sep):] // proved
	}
	return ""
}

func Base(s string) string {
	return s[strings.LastIndex(s, "/")+1:] // proved
}

func Scheme(s string) string {
	return s[strings.LastIndex(s, "://")+3:] // unsafe
}

func AfterLastByte(b []byte) []byte {
	return b[bytes.LastIndexByte(b, '/')+1:] // proved
}

func AtRune(s string, r rune) string {
	if i := strings.IndexRune(s, r); i >= 0 {
		return s[i:] // proved
	}
	return ""
}

func AtAny(s string) byte {
	if i := strings.IndexAny(s, ":/"); i >= 0 {
		return s[i] // proved
	}
	return 0
}

func Separator(s string) byte {
	if before, _, found := strings.Cut(s, "="); found {
		return s[len(before)] // proved
	}
	return 0
}

func SeparatorUnfound(s string) byte {
	before, _, _ := strings.Cut(s, "=")
	return s[len(before)] // unsafe
}

func Rest(b, sep []byte) []byte {
	_, after, _ := bytes.Cut(b, sep)
	return b[len(b)-len(after):] // proved
}

func Present(s string) byte {
	if strings.Contains(s, "ab") {
		return s[1] // proved
	}
	return 0
}

func PresentTooFar(s string) byte {
	if strings.Contains(s, "ab") {
		return s[2] // unsafe
	}
	return 0
}

func Commas(s string) string {
	return s[:strings.Count(s, ",")] // proved
}

// The empty string occurs once more than there are characters.
func Occurrences(s, sep string) string {
	return s[:strings.Count(s, sep)] // unsafe
}

func Ordering(a, b []byte) byte {
	return "<=>"[bytes.Compare(a, b)+1] // proved
}

func OrderingUnshifted(a, b string) byte {
	return "<=>"[strings.Compare(a, b)] // unsafe
}

func Log2(x uint32, table *[32]int) int {
	if x == 0 {
		return 0
	}
	return table[bits.Len32(x)-1] // proved
}

func Log2OfZero(x uint32, table *[32]int) int {
	return table[bits.Len32(x)-1] // unsafe
}

func Class(n int64, table *[64]int) int {
	if n < 0 {
		return 0
	}
	return table[bits.Len64(uint64(n))] // proved
}

func ClassOfNegative(n int64, table *[64]int) int {
	return table[bits.Len64(uint64(n))] // unsafe
}

func Weight(x uint64, table *[65]int) int {
	return table[bits.OnesCount64(x)] // proved
}

func WeightOfAll(x uint64, table *[64]int) int {
	return table[bits.OnesCount64(x)] // unsafe
}

func Same(x, y byte) byte {
	return "ny"[subtle.ConstantTimeByteEq(x, y)] // proved
}

func OrExit(args []string) string {
	if len(args) < 2 {
		os.Exit(2)
	}
	return args[1] // proved
}

func OrFatal(args []string) string {
	if len(args) < 2 {
		log.Fatal("too few")
	}
	return args[1] // proved
}

func OrGoexit(args []string) string {
	if len(args) < 2 {
		runtime.Goexit()
	}
	return args[1] // proved
}

func OrYield(args []string) string {
	if len(args) < 2 {
		runtime.Gosched()
	}
	return args[1] // unsafe
}

func DeferredAtGoexit(args []string) {
	i := len(args)
	defer func() {
		println(args[i]) // unsafe
	}()
	if i > 0 {
		runtime.Goexit()
	}
	select {}
}

type Cursor struct {
	sync.Mutex
	Data []byte
	At   int
}

func (c *Cursor) AcrossAssembly(x float64) (float64, byte) {
	if c.At < 0 || c.At >= len(c.Data) {
		return 0, 0
	}
	x = math.Floor(x)
	return x, c.Data[c.At] // proved
}

// Another goroutine may move the cursor while this one waits for the lock.
func (c *Cursor) AcrossLock() byte {
	if c.At < 0 || c.At >= len(c.Data) {
		return 0
	}
	c.Unlock()
	c.Lock()
	return c.Data[c.At] // unsafe
}

func Overwritten(key *[2]byte, table *[1]int) int {
	var out [2]byte
	subtle.XORBytes(out[:], out[:], key[:])
	return table[out[1]] // unsafe
}

func KeptAlive(p *[]int) int {
	if len(*p) == 0 {
		return 0
	}
	runtime.KeepAlive(p)
	return (*p)[0] // proved
}

func KeptAliveAfterCall(p *[]int, f func() any) int {
	if len(*p) == 0 {
		return 0
	}
	runtime.KeepAlive(f())
	return (*p)[0] // unsafe
}

func FirstField(s string) string {
	return strings.Split(s, ",")[0] // proved
}

func FirstFieldByAnySeparator(s, sep string) string {
	return strings.Split(s, sep)[0] // unsafe
}

func AfterTrimmed(s string) string {
	return s[len(strings.TrimSpace(s)):] // proved
}

func AtTrimmed(s string) byte {
	return s[len(strings.TrimSpace(s))] // unsafe
}
