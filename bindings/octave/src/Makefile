# `pkg install` runs this, in an archive that has the library's sources under library/. LEADLINE_LIBRARY may name a
# libleadline.a that was built from the same sources, which saves compiling them.
MKOCTFILE ?= mkoctfile
LEADLINE_LIBRARY ?= build/libleadline.a

../inst/private/leadline_mex.mex: $(wildcard *.c *.cpp *.h) $(LEADLINE_LIBRARY)
	$(MKOCTFILE) --mex -D_XOPEN_SOURCE=700 -Ilibrary/include -o $@ *.c *.cpp $(LEADLINE_LIBRARY) -lz -lm -lpthread -ldl

build/libleadline.a:
	cmake -S library -B build -G 'Unix Makefiles' -DLEADLINE_PROGRAM=OFF -DLEADLINE_INSTALL=OFF
	$(MAKE) -C build leadline_static
