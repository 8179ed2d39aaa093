// Rolestore answers over HTTP whether some roles grant a permission, and takes
// up changes to its file of roles while it serves:
//
//	go run ./examples/rolestore examples/rolestore/roles.yaml
//	curl 'localhost:8080/allowed?role=editor&want=pages.read'
package main

import (
	"context"
	"flag"
	"log"
	"net/http"
	"net/url"
	"time"
)

func main() {
	address := flag.String("listen", "127.0.0.1:8080", "the address to serve on")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: rolestore [-listen ADDRESS] FILE")
	}
	ctx := context.Background()
	store, err := Open(ctx, flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	go store.Watch(ctx, time.Second, func(err error) { log.Print("keeping the old roles: ", err) })

	log.Print("serving on ", *address)
	server := &http.Server{Addr: *address, Handler: handler(store), ReadHeaderTimeout: 5 * time.Second}
	log.Fatal(server.ListenAndServe())
}

// handler answers with 200 if the roles in the query grant all that it wants, and else with 403.
func handler(store *Store) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /allowed", func(w http.ResponseWriter, r *http.Request) {
		query, err := url.ParseQuery(r.URL.RawQuery) // r.URL.Query would drop a malformed want, and grant the rest
		switch {
		case err != nil:
			http.Error(w, "the query is malformed", http.StatusBadRequest)
		case !query.Has("want"):
			http.Error(w, "say what you want", http.StatusBadRequest)
		case store.Allows(query["role"], query["want"]):
			_, _ = w.Write([]byte("yes\n")) // the client may have gone
		default:
			http.Error(w, "no", http.StatusForbidden)
		}
	})
	return mux
}
