# Installing, and the two kinds of package.

PREFIX ?= /usr/local
VERSION = $(shell sed -n 's/.*DESCENT_VERSION "\(.*\)"/\1/p' base/version.h)
ARCHITECTURE = $(shell dpkg --print-architecture)
PROGRAMS = descent descent-check
DOCUMENTS = $(DESTDIR)$(PREFIX)/share/doc/descent
MANUALS = $(DESTDIR)$(PREFIX)/share/man/man1

install: all
	install -d "$(DESTDIR)$(PREFIX)/bin" "$(MANUALS)" "$(DOCUMENTS)/docs" "$(DOCUMENTS)/smtlib-examples"
	install -s $(addprefix $(BUILD)/,$(PROGRAMS)) "$(DESTDIR)$(PREFIX)/bin"
	install -m 644 $(PROGRAMS:%=docs/man/%.1) "$(MANUALS)"
	install -m 644 README.md LICENSE packaging/NOTICE "$(DOCUMENTS)"
	install -m 644 docs/*.md docs/*.svg "$(DOCUMENTS)/docs"
	install -m 644 smtlib-examples/*.smt2 "$(DOCUMENTS)/smtlib-examples"

uninstall:
	rm -f $(PROGRAMS:%="$(DESTDIR)$(PREFIX)/bin/%") $(PROGRAMS:%="$(MANUALS)/%.1")
	rm -rf "$(DOCUMENTS)"

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) --no-print-directory -s install DESTDIR=$(BUILD)/deb PREFIX=/usr
	gzip -9n $(BUILD)/deb/usr/share/man/man1/*
	cat LICENSE packaging/NOTICE >$(BUILD)/deb/usr/share/doc/descent/copyright
	install -d $(BUILD)/deb/DEBIAN
	sed 's/@VERSION@/$(VERSION)/; s/@ARCHITECTURE@/$(ARCHITECTURE)/' packaging/control \
	    >$(BUILD)/deb/DEBIAN/control
	dpkg-deb --root-owner-group --build $(BUILD)/deb $(BUILD)/descent_$(VERSION)_$(ARCHITECTURE).deb

starexec: $(BUILD)/descent
	rm -rf $(BUILD)/starexec
	install -d $(BUILD)/starexec/bin
	install -s $(BUILD)/descent $(BUILD)/starexec/bin
	install packaging/starexec_run_default $(BUILD)/starexec/bin
	install -m 644 LICENSE packaging/NOTICE $(BUILD)/starexec
	tar -czf $(BUILD)/descent-$(VERSION)-starexec.tgz -C $(BUILD)/starexec bin LICENSE NOTICE

.PHONY: install uninstall deb starexec
