package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func status(h http.Handler, query string) int {
	response := httptest.NewRecorder()
	h.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/allowed?"+query, nil))
	return response.Code
}

func TestAnswers(t *testing.T) {
	store, err := Open(t.Context(), "roles.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for query, want := range map[string]int{
		"role=owner&want=pages.read&want=billing":  http.StatusOK,
		"role=stranger&role=editor&want=viewer":    http.StatusOK,
		"role=editor&want=pages.read&want=billing": http.StatusForbidden,
		"role=stranger&want=stranger":              http.StatusForbidden,
		"role=editor&want=viewer&want=billing;":    http.StatusBadRequest,
		"role=owner":                               http.StatusBadRequest,
	} {
		if got := status(handler(store), query); got != want {
			t.Errorf("%s: status %d, want %d", query, got, want)
		}
	}
}

func TestReloadsWhileItServes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "roles.yaml")
	write := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	synctest.Test(t, func(t *testing.T) {
		write("editor: [read]\n")
		store, err := Open(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		failures := make(chan error, 10)
		go store.Watch(t.Context(), time.Second, func(err error) { failures <- err })
		h := handler(store)
		for _, version := range []struct {
			text             string
			writes, failures int
		}{
			{"editor: [read]\n", http.StatusForbidden, 0},
			{"admin: [editor]\neditor: [write, read]\n", http.StatusOK, 0},
			{"editor: [read\n", http.StatusOK, 1},
			{"write: [read]\neditor: [read]\n", http.StatusForbidden, 1},
		} {
			write(version.text)
			var clients sync.WaitGroup
			clients.Go(func() {
				time.Sleep(time.Second) // until the very moment of the reload
				for range 200 {
					if got := status(h, "role=editor&want=read"); got != http.StatusOK {
						t.Errorf("what every version allows has status %d", got)
					}
				}
			})
			time.Sleep(2 * time.Second)
			clients.Wait()
			synctest.Wait()
			if got := status(h, "role=editor&want=write"); got != version.writes || len(failures) != version.failures {
				t.Errorf("after %q: status %d, and %d failures", version.text, got, len(failures))
			}
		}
	})
}
