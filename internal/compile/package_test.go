package compile

import (
	"path/filepath"
	"testing"
)

func TestPackageForFolder(t *testing.T) {
	for folder, want := range map[string]string{
		"roles": "roles", "myRoles": "myRoles", "my_roles": "my_roles", "größe": "größe",
		"My-Roles": "myroles", "roles.v2": "rolesv2", "a b": "ab", ".roles": "roles",
		"2024": "pkg2024", "type": "pkgtype", "main": "pkgmain", "init": "pkginit", "_": "pkg_", "---": "pkg",
	} {
		if got := packageForFolder(filepath.Join("parent", folder)); got != want {
			t.Errorf("folder %q gives package %q, want %q", folder, got, want)
		}
	}
	if got := packageForFolder("."); got != "compile" {
		t.Errorf("the current folder gives package %q", got)
	}
}
