// Package probe is compiled into an instrumented program. It calls the program's
// functions on given inputs and records what happens. It imports only the standard library.
package probe

import (
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"strconv"
	"strings"
)

// Arg is an argument of any type that a function under test may take.
type Arg struct {
	Bits  uint64  // an integer in two's complement, or a bool
	Text  string  // a string
	Elems []int64 // a slice's whole array
	Len   int
	Nil   bool
}

// Call is one input of one function.
type Call struct {
	Func  string
	Args  []Arg
	Fresh bool // the globals start afresh, and not as the previous call left them
}

// Ending says how a call ended.
type Ending string

// The endings.
const (
	Returned  Ending = "returned"
	Panicked  Ending = "panicked"
	Abandoned Ending = "abandoned" // it ran too long or grew too large; what it did until then still counts
)

// Trace is what one call did.
type Trace struct {
	Ending  Ending
	Results []string // as fmt.Sprint has them
	Panic   string
	Line    int          // where it panicked; probes obscure this
	Passed  map[int]bool // the sites that it got past
	Failed  []int        // the sites at which it panicked, in order, recovered or not
	Entries []State      // for each of Failed, how the function that was running had been entered
	States  []State      // those that no earlier call had
}

// State holds the values of a point's terms, with a space after each. A term behind a nil pointer is "?".
type State struct {
	Point  int
	Values string
}

// Log is what all the calls did.
type Log struct {
	Traces []Trace
	Terms  map[int][]string // for each point, such as "i", "len(p.buf)", "err == nil" or "old i"
	// EntryTerms has those of each function on entry, by the point of its exit.
	EntryTerms map[int][]string
}

// Entry is a function under test.
type Entry struct {
	Func  any
	Reset func() // puts back the globals that it can reach
}

const (
	fuelPerCall = 2500 // points; enough for an 8-bit counter to wrap
	maxLen      = 4096
	noSite      = -1
)

var (
	log       = Log{Terms: map[int][]string{}, EntryTerms: map[int][]string{}}
	seen      = map[State]bool{}
	trace     *Trace
	visits    map[int]int
	fuel      int
	pending   int // the site that has been reached and not yet passed
	pendingIn *Frame
	running   *Frame
)

// Main reads a []Call and writes a Log, both as gobs.
func Main(entries map[string]Entry, in io.Reader, out io.Writer) error {
	var calls []Call
	if err := gob.NewDecoder(in).Decode(&calls); err != nil {
		return err
	}
	for _, call := range calls {
		trace, visits, fuel, pending = &Trace{Passed: map[int]bool{}}, map[int]int{}, fuelPerCall, noSite
		running = nil
		run(entries[call.Func], call)
		log.Traces = append(log.Traces, *trace)
	}
	return gob.NewEncoder(out).Encode(log)
}

func run(entry Entry, call Call) {
	f := reflect.ValueOf(entry.Func)
	args := make([]reflect.Value, len(call.Args))
	for i, arg := range call.Args {
		args[i] = arg.value(f.Type().In(i))
	}
	if call.Fresh {
		entry.Reset()
	}
	defer func() {
		if r := recover(); r != nil {
			trace.Ending, trace.Panic, trace.Line = Panicked, fmt.Sprint(r), panicLine()
		}
		if settle(); fuel < 0 {
			trace.Ending = Abandoned
		}
	}()
	for _, result := range f.Call(args) {
		trace.Results = append(trace.Results, fmt.Sprint(result))
	}
	trace.Ending = Returned
}

// panicLine returns the innermost line of the program under test that is on the stack.
func panicLine() int {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for {
		if frame, more := frames.Next(); !more || strings.HasPrefix(frame.Function, "main.") {
			return frame.Line
		}
	}
}

func (a Arg) value(t reflect.Type) reflect.Value {
	switch t.Kind() {
	case reflect.Bool:
		return reflect.ValueOf(a.Bits != 0)
	case reflect.String:
		return reflect.ValueOf(a.Text)
	case reflect.Slice:
		if a.Nil {
			return reflect.Zero(t)
		}
		s := reflect.MakeSlice(t, len(a.Elems), len(a.Elems))
		for i, e := range a.Elems {
			s.Index(i).Set(reflect.ValueOf(e).Convert(t.Elem()))
		}
		return s.Slice(0, a.Len)
	}
	return reflect.ValueOf(a.Bits).Convert(t)
}

var errAbandoned = errors.New("abandoned")

// abandon ends the call. If the program recovers, the next probe does so again.
func abandon() {
	fuel = -1
	panic(errAbandoned)
}

// settle notes that a site was reached and that something other than its passing came next.
func settle() {
	if pending != noSite {
		trace.Failed, pending = append(trace.Failed, pending), noSite
		trace.Entries = append(trace.Entries, State{pendingIn.exit, string(pendingIn.values)})
	}
}

// Reached wraps the last operand of a site.
func Reached[T any](site int, operand T) T {
	if settle(); fuel < 0 {
		abandon()
	}
	pending, pendingIn = site, running
	return operand
}

// Passed wraps the result of a site.
func Passed[T any](site int, result T) T {
	trace.Passed[site], pending = true, noSite
	return result
}

// Size wraps an operand of make, so that the program does not run out of memory.
func Size[T ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64](n T) T {
	if n > 0 && uint64(n) > maxLen {
		abandon()
	}
	return n
}

// Frame is the state in which a function was entered.
type Frame struct {
	state
	exit   int
	caller *Frame
}

// Enter records the variables that names lists, given their addresses.
func Enter(exit int, names string, addresses ...any) *Frame {
	f := &Frame{state{naming: true}, exit, running}
	f.variables(names, addresses)
	log.EntryTerms[exit], running = f.terms, f
	return f
}

// At records the variables at a point. It returns true, so that it can stand in a loop's condition.
func (f *Frame) At(point int, names string, addresses ...any) bool {
	settle()
	if fuel--; fuel < 0 {
		abandon()
	}
	// In a long loop, only the iterations around those at which a byte wraps are kept.
	visits[point]++
	s := state{naming: log.Terms[point] == nil, skip: visits[point] > 12 && (visits[point]+3)%64 > 6}
	s.variables(names, addresses)
	if s.naming {
		for _, term := range f.terms {
			s.terms = append(s.terms, "old "+term)
		}
		log.Terms[point] = s.terms
	}
	if s.skip {
		return true
	}
	if state := (State{point, string(append(s.values, f.values...))}); !seen[state] {
		seen[state] = true
		trace.States = append(trace.States, state)
	}
	return true
}

// Exit is deferred first. It records a point if the function is returning, and not panicking.
func (f *Frame) Exit(point int, names string, addresses ...any) {
	running = f.caller
	if r := recover(); r != nil {
		panic(r)
	}
	f.At(point, names, addresses...)
}

type state struct {
	naming, skip bool
	terms        []string
	values       []byte
}

func (s *state) variables(names string, addresses []any) {
	var name string
	for _, address := range addresses {
		name, names, _ = strings.Cut(names, " ")
		v := reflect.ValueOf(address).Elem()
		s.walk(name, v.Type(), v, 2)
	}
}

// walk records the terms of v, which is not valid behind a nil pointer. Which terms there are depends only on t.
func (s *state) walk(name string, t reflect.Type, v reflect.Value, pointers int) {
	kind := t.Kind()
	if kind == reflect.Slice || kind == reflect.String || kind == reflect.Map || kind == reflect.Array {
		if v.IsValid() && v.Len() > maxLen {
			abandon()
		}
		s.term("len(", name, ")", v, func() string { return strconv.Itoa(v.Len()) })
	}
	switch {
	case s.skip:
	case kind == reflect.Bool:
		s.term("", name, "", v, func() string { return bit(v.Bool()) })
	case reflect.Int <= kind && kind <= reflect.Int64:
		s.term("", name, "", v, func() string { return strconv.FormatInt(v.Int(), 10) })
	case reflect.Uint <= kind && kind <= reflect.Uintptr:
		s.term("", name, "", v, func() string { return strconv.FormatUint(v.Uint(), 10) })
	case kind == reflect.Struct:
		s.fields(name, t, v, pointers)
	case reflect.Chan <= kind && kind <= reflect.Slice:
		s.term("", name, " == nil", v, func() string { return bit(v.IsNil()) })
		if kind == reflect.Slice {
			s.term("cap(", name, ")", v, func() string { return strconv.Itoa(v.Cap()) })
		}
		if kind == reflect.Pointer && pointers > 0 {
			if t.Elem().Kind() != reflect.Struct {
				name = "*" + name
			}
			if v.IsValid() {
				v = v.Elem()
			}
			s.walk(name, t.Elem(), v, pointers-1)
		}
	}
}

func (s *state) fields(name string, t reflect.Type, v reflect.Value, pointers int) {
	for i := range t.NumField() {
		field := v
		if v.IsValid() {
			field = v.Field(i)
		}
		s.walk(name+"."+t.Field(i).Name, t.Field(i).Type, field, pointers)
	}
}

func (s *state) term(prefix, name, suffix string, v reflect.Value, value func() string) {
	if s.naming {
		s.terms = append(s.terms, prefix+name+suffix)
	}
	switch {
	case s.skip:
	case v.IsValid():
		s.values = append(append(s.values, value()...), ' ')
	default:
		s.values = append(s.values, "? "...)
	}
}

func bit(b bool) string {
	if b {
		return "1"
	}
	return "0"
}
