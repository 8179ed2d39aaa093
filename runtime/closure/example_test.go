package closure_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/bits-and-blooms/bitset"

	"github.com/closuregen/closuregen/runtime/basis"
	"github.com/closuregen/closuregen/runtime/closure"
)

// addresses returns the basis {street, city -> zip;  zip -> city;  city -> state}.
func addresses() *basis.Basis {
	schema, err := basis.NewSchema("street", "zip", "city", "state")
	if err != nil {
		log.Fatal(err)
	}
	b := &basis.Basis{Schema: schema}
	if err := errors.Join(
		b.Add([]string{"street", "city"}, []string{"zip"}),
		b.Add([]string{"zip"}, []string{"city"}),
		b.Add([]string{"city"}, []string{"state"}),
	); err != nil {
		log.Fatal(err)
	}
	return b
}

func Example() {
	b := addresses()
	op, err := closure.New(b, closure.WildClosure)
	if err != nil {
		log.Fatal(err)
	}
	x, err := b.Schema.Set("zip")
	if err != nil {
		log.Fatal(err)
	}
	op.Close(x, x)
	fmt.Println(b.Schema.NamesOf(x))
	// Output: [zip city state]
}

func ExampleOperator_Count() {
	b := addresses()
	op, err := closure.New(b, closure.Closure)
	if err != nil {
		log.Fatal(err)
	}
	x, err := b.Schema.Set("zip")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", op.Count(x, x))
	// Output: {Deps:2 AttributeOps:6 Inner:4 Outer:2}
}

func ExampleCheckDirect() {
	b := addresses()
	direct, err := closure.CheckDirect(context.Background(), b)
	if err != nil {
		log.Fatal(err)
	}
	op, err := closure.NewDirect(direct, closure.WildClosure)
	if err != nil {
		log.Fatal(err)
	}
	x, err := b.Schema.Set("zip")
	if err != nil {
		log.Fatal(err)
	}
	op.Close(x, x)
	fmt.Println(op, b.Schema.NamesOf(x))

	// With this rule, {street, state} needs one pass for city and another for zip.
	if err := b.Add([]string{"street", "state"}, []string{"city"}); err != nil {
		log.Fatal(err)
	}
	_, err = closure.CheckDirect(context.Background(), b)
	fmt.Println(err)
	// Output:
	// WildClosureDirect [zip city state]
	// the basis is not direct: one pass does not close {street, state}
}

// A query optimizer adds what it learns of a join, and asks which columns it can leave out.
func ExampleDynamic() {
	const orderID, orderCustomer, customerID, customerName = 0, 1, 2, 3
	columns := func(ids ...uint) *bitset.BitSet {
		set := new(bitset.BitSet)
		for _, id := range ids {
			set.Set(id)
		}
		return set
	}
	var d closure.Dynamic
	d.Add(columns(orderID), columns(orderCustomer))
	d.Add(columns(customerID), columns(customerName))
	join := d.Add(columns(orderCustomer), columns(customerID))

	groupBy := columns(orderID, customerName)
	d.Reduce(groupBy, groupBy)
	fmt.Println(groupBy)

	d.Remove(join)
	fmt.Println(d.Implies(columns(orderID), columns(customerName)))
	// Output:
	// {0}
	// false
}
