package main

import (
	"fmt"
	"math/rand/v2"
	"reflect"
)

// This file is built with a copy of the textbook programs in which each assertion
// calls observe and each loop calls tick. It runs them on small random inputs, and
// prints "file:line true" or "file:line false" for each outcome that it sees.

var (
	random = rand.New(rand.NewPCG(1, 2))
	seen   = map[string]bool{}
	fuel   int
)

type outOfFuel struct{}

func tick() {
	if fuel--; fuel < 0 {
		panic(outOfFuel{})
	}
}

func observe(place string, holds bool) {
	if outcome := fmt.Sprint(place, " ", holds); !seen[outcome] {
		seen[outcome] = true
		fmt.Println(outcome)
	}
}

func argument(t reflect.Type) any {
	pick := func() int { return random.IntN(12) - 3 }
	odds := []float64{0.5, 0.98}[random.IntN(2)]
	switch reflect.Zero(t).Interface().(type) {
	case int:
		return pick()
	case bool:
		return random.IntN(2) == 0
	case func() int:
		return pick
	case func() bool:
		// Few enough rounds that a sum that doubles stays within 64 bits.
		calls := 0
		return func() bool { calls++; return calls < 80 && random.Float64() < odds }
	}
	panic(fmt.Sprint("no inputs of type ", t))
}

func run(program reflect.Value) {
	defer func() {
		if cause := recover(); cause != nil && cause != (outOfFuel{}) {
			panic(cause)
		}
	}()
	var args []reflect.Value
	for t := range program.Type().Ins() {
		args = append(args, reflect.ValueOf(argument(t)))
	}
	fuel = 200
	program.Call(args)
}

func main() {
	for _, program := range programs {
		for range 500 {
			run(reflect.ValueOf(program))
		}
	}
}
