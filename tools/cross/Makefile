# Builds the package's files, and the core's test programs, with a compiler for
# which there is no R. tools/platforms runs this from src/, and sets OUT, CXX,
# HEADERS and WARNINGS.
include Makevars

OPTIMISE = -O1
FLAGS = -std=gnu++17 -DNDEBUG $(PKG_CPPFLAGS) $(HEADERS) $(WARNINGS)
VPATH = ../tools

# What no program runs is compiled without optimisation, which is quicker.
UNUSED = $(filter RcppExports.o rcpp_% linalg/blas.o baselines/% choice/% \
  risk/% study/% unrolled/%,$(OBJECTS))
CORE = $(filter-out $(UNUSED),$(OBJECTS)) cross/no_blas.o
LINALG = $(filter runtime/% linalg/% cross/%,$(CORE))
built = $(addprefix $(OUT)/,$1)

.PHONY: all linalg parse
all: $(call built,$(OBJECTS) linalg.exe models.exe)
linalg: $(call built,linalg/blas.o linalg.exe)
parse: $(patsubst %.o,%.parsed,$(LINALG) linalg/blas.o cross/models.o)

$(OUT)/linalg.exe: $(call built,cross/linalg.o $(LINALG))
$(OUT)/models.exe: $(call built,cross/models.o $(CORE))
$(call built,linalg.exe models.exe):
	$(CXX) -pthread $^ -o $@

$(call built,$(UNUSED)): OPTIMISE = -O0
$(OUT)/%.o: %.cpp
	mkdir -p $(@D)
	$(CXX) $(FLAGS) $(OPTIMISE) -c $< -o $@

%.parsed: %.cpp
	$(CXX) $(FLAGS) -fsyntax-only $<
