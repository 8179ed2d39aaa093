//go:build go1.21

// Package probe is the part of verify that runs beside the generated code, and
// calls its functions on request. It is copied into the temporary module, so it
// keeps to the standard library and to the language of Go 1.21.
package probe

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
)

// Functions holds, by name, the functions of a package and pointers to its tables.
type Functions map[string]any

// A subject is one generated package.
type subject struct {
	codec     Codec
	functions Functions
	bulk      func(function any, q Request) []uint64
}

var subjects = map[string]subject{}

// Register makes a package known. Set is the type of its sets, and Value that
// of its single attributes if it has one.
func Register[Set, Value comparable](name string, functions Functions) {
	codec := Codec{set: reflect.TypeOf(*new(Set)), value: reflect.TypeOf(*new(Value))}
	subjects[name] = subject{codec, functions, bulk[Set]}
}

// A Mode is a kind of request.
type Mode int

// The modes.
const (
	Each  Mode = iota // call a function of any signature on each of Cases
	Bulk              // call an entry point of the kernel on Sets, at full speed
	Table             // read a table
)

// A Request asks for calls of one function.
type Request struct {
	Package, Function string
	Mode              Mode
	InPlace           bool // the first argument is the second

	Cases   [][]uint64 // the encoded arguments of each call
	Sets    []uint64   // end to end
	Seconds []uint64   // the second argument for each of Sets, if there is one
	Fillers []uint64   // sets of which a batch gets one after each of Sets, in turn
}

// A Reply answers a request.
type Reply struct {
	Panic    string    // of a request that is not for Each
	Outcomes []Outcome // of Cases
	Words    []uint64  // a table; or a set, or 0 or 1, for each of Sets
}

// Main serves the requests on standard input until it ends.
func Main() {
	in := bufio.NewReader(os.Stdin)
	for {
		var q Request
		err := Receive(in, &q)
		if errors.Is(err, io.EOF) {
			return
		}
		if err == nil {
			err = Send(os.Stdout, subjects[q.Package].serve(q))
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
}

func (s subject) serve(q Request) (reply Reply) {
	defer catch(&reply.Panic)
	function := s.functions[q.Function]
	switch q.Mode {
	case Each:
		for _, args := range q.Cases {
			reply.Outcomes = append(reply.Outcomes, s.codec.Call(reflect.ValueOf(function), args, q.InPlace))
		}
	case Bulk:
		reply.Words = s.bulk(function, q)
	case Table:
		reply.Words = flatten(nil, reflect.ValueOf(function).Elem())
	}
	return reply
}

// catch, when deferred, turns a panic into a message.
func catch(message *string) {
	if cause := recover(); cause != nil {
		*message = fmt.Sprint("panic: ", cause)
	}
}

// flatten appends the integers of an array of any depth.
func flatten(words []uint64, v reflect.Value) []uint64 {
	if v.Kind() != reflect.Array {
		return append(words, v.Uint())
	}
	for i := 0; i < v.Len(); i++ { //nolint:intrange // Go 1.21 has none
		words = flatten(words, v.Index(i))
	}
	return words
}

// An Outcome is all that a caller can see of one call.
type Outcome struct {
	Panic   string
	Results []uint64
	Args    [][]uint64 // each argument as the call left it
	Overrun int        // the last argument, from 1, whose spare capacity the call has used; or 0
}

// Call calls a function on encoded arguments. Verify calls the generated
// function and its definition in this one way, and compares the outcomes.
func (c Codec) Call(function reflect.Value, encoded []uint64, inPlace bool) (o Outcome) {
	args := make([]reflect.Value, function.Type().NumIn())
	for i := range args {
		args[i] = reflect.New(function.Type().In(i)).Elem()
		encoded = c.Decode(encoded, args[i])
	}
	if inPlace {
		args[0] = args[1]
	}
	call := function.Call
	if function.Type().IsVariadic() {
		call = function.CallSlice
	}
	func() {
		defer catch(&o.Panic)
		for _, result := range call(args) {
			o.Results = c.Encode(o.Results, result)
		}
	}()
	for i, arg := range args {
		o.Args = append(o.Args, c.Encode(nil, arg))
		if arg.Kind() == reflect.Slice && arg.Len() < arg.Cap() && !arg.Slice(0, arg.Cap()).Index(arg.Len()).IsZero() {
			o.Overrun = i + 1
		}
	}
	return o
}

// Names spares the generated package the word string, which the user's may have redeclared.
type Names = []string
