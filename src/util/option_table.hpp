// Every option, one row each: kind, field, name, default, range and help.
//
// FLAG is true or false. NUMBER is an integer within bounds. SECONDS is a decimal. CHOICE is one of the words in its
// range, held as a string. LIST is a comma-separated sequence of such words.
#pragma once

// clang-format off
#define HERBRAND_USER_OPTIONS(FLAG, NUMBER, SECONDS, CHOICE, LIST) \
  CHOICE(lang, "lang", "auto", "auto|smtlib", "the input language") \
  SECONDS(time_limit, "time-limit", 0, "seconds per query, then unknown; 0 is no limit") \
  NUMBER(work_limit, "work-limit", 0, 0, INT64_MAX, "counted work per query, then unknown; 0 is no limit") \
  NUMBER(memory_limit, "memory-limit", 0, 0, 1 << 30, "megabytes of memory, then unknown; 0 is no limit") \
  NUMBER(seed, "seed", 0, 0, INT64_MAX, "the seed of all pseudo-random choices") \
  LIST(inst, "inst", "", "none|conflict|trigger|enum", "run one search with only these strategies, in this order") \
  FLAG(model, "model", false, "print the model after sat") \
  FLAG(stats, "stats", false, "print statistics on standard error") \
  FLAG(explain, "explain", false, "print on standard error which quantifiers fired, and any matching loop") \
  FLAG(progress, "progress", false, "show a live line on standard error") \

// What a schedule varies from one search to the next.
#define HERBRAND_SEARCH_OPTIONS(FLAG, NUMBER, SECONDS, CHOICE, LIST) \
  FLAG(macros, "macros", true, "replace functions that a quantified formula defines") \
  FLAG(solve_equalities, "solve-equalities", true, "replace constants that an asserted equality defines") \
  FLAG(skolemize_nested, "skolemize-nested", true, "give existentials under universals Skolem functions") \
  CHOICE(relevancy, "relevancy", "auto", "auto|on|off", "satisfy only the subformulas that matter") \

// clang-format on
