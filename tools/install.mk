# Part of the Makefile: install, uninstall, dist and info.

.PHONY: install uninstall dist info

BIN := $(call quote,$(DESTDIR)$(bindir))
LIB := $(call quote,$(DESTDIR)$(libdir))
INCLUDE := $(call quote,$(DESTDIR)$(includedir)/ghz)
DATA := $(call quote,$(DESTDIR)$(datadir)/ghz)
MAN := $(call quote,$(DESTDIR)$(datadir)/man/man1)

HEADERS := $(wildcard include/ghz/*.h)
MODULES := $(wildcard tools/ghz_*.py) benchmarks/scaling.py
TEMPLATES := $(wildcard job_templates/*)
EXAMPLES := $(wildcard docs/examples/*.c docs/examples/*.py)

empty :=
escaped = $(subst $(empty) ,\ ,$1)
relocatable = $(call escaped,$(subst $(prefix)/,$${prefix}/,$1))
PC_LIBS = -lghz $(call pkg,--libs $(MPI_PACKAGE))
# With the run path, a program finds the library under any prefix.
PC_LINES = $(call quote,prefix=$(call escaped,$(prefix))) \
  $(call quote,libdir=$(call relocatable,$(libdir))) \
  $(call quote,includedir=$(call relocatable,$(includedir))) '' 'Name: ghz' 'Version: $(VERSION)' \
  'Description: Metric perturbations of circular orbits in Schwarzschild, by the GHZ scheme' \
  'Cflags: -I$${includedir} $(call pkg,--cflags-only-I $(MPI_PACKAGE))' \
  'Libs: -L$${libdir} $(if $(filter /usr/lib%,$(libdir)),,-Wl$(comma)-rpath$(comma)$${libdir}) $(PC_LIBS)' \
  $(call quote,Libs.private: $(RPATH) $(LIBS))

install: all
	install -d $(BIN) $(LIB)/pkgconfig $(INCLUDE) $(MAN) $(addprefix $(DATA)/,python job_templates examples)
	install -m 755 $(PROGRAM) $(BIN)
	install -m 644 $(STATIC) $(LIB)
	install -m 755 $(SHARED) $(LIB)
	ln -sf $(notdir $(SHARED)) $(LIB)/$(SONAME)
	ln -sf $(SONAME) $(LIB)/libghz.so
	@printf '%s\n' $(PC_LINES) >$(BUILD)/ghz.pc
	install -m 644 $(BUILD)/ghz.pc $(LIB)/pkgconfig
	install -m 644 $(HEADERS) $(INCLUDE)
	install -m 644 docs/ghz.1 $(MAN)
	install -m 644 $(TEMPLATES) $(DATA)/job_templates
	install -m 644 $(EXAMPLES) $(DATA)/examples
	install -m 644 $(MODULES) $(DATA)/python
	@{ echo '#!/usr/bin/env $(PYTHON)'; sed '1{/^#!/d}' tools/ghz_plot.py; } >$(BUILD)/ghz_plot.py
	install -m 755 $(BUILD)/ghz_plot.py $(DATA)/python
	ln -sfr $(DATA)/python/ghz_plot.py $(BIN)/ghz-plot

uninstall:
	rm -f $(BIN)/ghz $(BIN)/ghz-plot $(MAN)/ghz.1 $(addprefix $(INCLUDE)/,$(notdir $(HEADERS))) \
	  $(addprefix $(LIB)/,libghz.a libghz.so $(SONAME) $(notdir $(SHARED)) pkgconfig/ghz.pc) \
	  $(addprefix $(DATA)/job_templates/,$(notdir $(TEMPLATES))) \
	  $(addprefix $(DATA)/examples/,$(notdir $(EXAMPLES))) \
	  $(addprefix $(DATA)/python/,$(notdir $(MODULES)))
	rm -rf $(DATA)/python/__pycache__
	-@rmdir $(addprefix $(DATA)/,python job_templates examples) $(DATA) $(INCLUDE) 2>/dev/null

DIST := ghz-$(VERSION)
DISTRIBUTED := $(wildcard Makefile *.md *.cff .ci .clang-* .flake8 .gitignore .mypy.ini) \
  benchmarks docs include job_templates src tests tools

dist:
	@rm -rf $(BUILD)/$(DIST); mkdir -p $(BUILD)/$(DIST)
	@cp -pR $(DISTRIBUTED) $(BUILD)/$(DIST); echo $(GIT_HASH) >$(BUILD)/$(DIST)/.git-hash
	tar -C $(BUILD) --owner=0 --group=0 --exclude=__pycache__ -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	@rm -rf $(BUILD)/$(DIST)

info:
	@printf '%-10s %s\n' version '$(VERSION) ($(GIT_HASH))' \
	  $(foreach name,CC OPT BUILD prefix DESTDIR PYTHON MPIRUN,$(name) $(call quote,$($(name)))) \
	  $(foreach name,$(PACKAGES),$(name) '$(call pkg,--modversion $(name))') \
	  compile $(call quote,$(strip $(COMPILE))) link $(call quote,$(strip $(LINK) $(LIBS)))
