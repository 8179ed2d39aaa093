package compiled_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/closuregen/closuregen/runtime/compiled"
	"github.com/closuregen/closuregen/runtime/rulefile"
)

func Example() {
	b, err := rulefile.Read(strings.NewReader("admin -> write\nwrite -> read\n"))
	if err != nil {
		log.Fatal(err)
	}
	op, err := compiled.New(context.Background(), b)
	if err != nil {
		log.Fatal(err)
	}
	held, err := b.Schema.Set("write")
	if err != nil {
		log.Fatal(err)
	}
	op.Close(held, held)
	fmt.Println(b.Schema.NamesOf(held))
	// Output: [write read]
}
