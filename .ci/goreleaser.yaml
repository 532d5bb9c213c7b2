# The release that .ci/release builds.
version: 2
project_name: gomaude

snapshot:
  version_template: "{{ .Env.GOMAUDE_VERSION }}"

builds:
  - main: ./cmd/gomaude
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: [-s -w]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    files:
      - README.md
      - docs/*.md
      - src: .ci/share/*
        dst: share
        strip_parent: true

checksum:
  name_template: checksums.txt

nfpms:
  - formats: [deb, rpm]
    maintainer: The gomaude project
    section: devel
    description: |-
      Maude, the rewriting logic language, as one binary
      It runs Core Maude, the metalevel and Full Maude, and checks specifications.
    suggests: [z3]
    contents:
      - src: .ci/share/gomaude.1.gz
        dst: /usr/share/man/man1/gomaude.1.gz
      - src: .ci/share/gomaude.bash
        dst: /usr/share/bash-completion/completions/gomaude
      - src: .ci/share/gomaude.fish
        dst: /usr/share/fish/vendor_completions.d/gomaude.fish
      - src: .ci/share/gomaude.zsh
        dst: /usr/share/zsh/vendor-completions/_gomaude
        packager: deb
      - src: .ci/share/gomaude.zsh
        dst: /usr/share/zsh/site-functions/_gomaude
        packager: rpm
      - src: README.md
        dst: /usr/share/doc/gomaude/README.md
      - src: docs/*.md
        dst: /usr/share/doc/gomaude/docs/
      - src: testdata/examples/*.maude
        dst: /usr/share/doc/gomaude/examples/

changelog:
  disable: true
