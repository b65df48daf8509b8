// Every option, one row each: kind, field, name, default, range and help.
//
// FLAG is true or false. NUMBER is an integer within bounds. SECONDS is a decimal. CHOICE is one of the words in its
// range, held as a string. LIST is a comma-separated sequence of such words. TEXT is anything; its range only names it.
#pragma once

// clang-format off
#define HERBRAND_USER_OPTIONS(FLAG, NUMBER, SECONDS, CHOICE, LIST, TEXT) \
  CHOICE(lang, "lang", "auto", "auto|smtlib|tptp|qdimacs|dqdimacs|qcir|tlsf", "the input language") \
  SECONDS(time_limit, "time-limit", 0, "seconds per query, then unknown; 0 is no limit") \
  NUMBER(work_limit, "work-limit", 0, 0, INT64_MAX, "counted work per query, then unknown; 0 is no limit") \
  NUMBER(timeout, "timeout", 0, 0, UINT32_MAX, "as --time-limit, in milliseconds; a script that sets it cannot lift the other") \
  NUMBER(rlimit, "rlimit", 0, 0, int64_t{1} << 50, "likewise as --work-limit, in units of about the size of Z3's") \
  NUMBER(memory_limit, "memory-limit", 0, 0, 1 << 30, "megabytes of memory, then unknown; 0 is no limit") \
  NUMBER(threads, "threads", 1, 1, 1024, "searches to run at once") \
  TEXT(schedule, "schedule", "", "FILE", "run the searches of this schedule instead of the built-in ones") \
  NUMBER(seed, "seed", 0, 0, INT64_MAX, "the seed of all pseudo-random choices") \
  LIST(inst, "inst", "", "none|conflict|trigger|cegqi|lambda|enum|mbqi|mbqi-enum|syqi|finite", "run one search with only these strategies, in this order") \
  LIST(grammar, "grammar", "local,vars", "none|local|vars|global|choice", "the symbols from which mbqi-enum builds terms") \
  LIST(engine, "engine", "", "search|dependency-learning|expansion|abstraction|elimination|buckets|caching|definition|propagation|refutation|grounding|tabulation|linearization|instantiation|sat", "solve a QBF or DQBF with only these engines") \
  CHOICE(print, "print", "none", "none|smtlib", "print a TPTP problem in this language instead of solving it") \
  TEXT(proof, "proof", "", "FILE", "write here the proof of an unsatisfiable answer, or the Herbrand functions of a false QBF") \
  FLAG(produce_proofs, "produce-proofs", false, "keep what get-proof needs") \
  FLAG(certify, "certify", false, "check the proof or the model before answering") \
  FLAG(core, "core", false, "print the named assertions or TPTP axioms that an unsatisfiable answer rests on") \
  FLAG(minimal_cores, "minimal-unsat-cores", false, "spend work to make those fewer") \
  FLAG(instances, "instances", false, "print the instances that an unsatisfiable answer rests on") \
  FLAG(model, "model", false, "print the model, the Skolem functions, or the counter-strategy of synth") \
  FLAG(model_tables, "model-tables", false, "print SMT models as tables, like Z3 with model.v2") \
  FLAG(triggers_only, "triggers-only", false, "instantiate by triggers alone, and answer unknown once they are exhausted") \
  TEXT(pose_as, "pose-as", "", "NAME:VERSION", "give this name and version to a client that insists on them") \
  FLAG(stats, "stats", false, "print statistics on standard error") \
  FLAG(explain, "explain", false, "print on standard error which quantifiers fired, and any matching loop") \
  TEXT(explain_page, "explain-page", "", "FILE", "write that here as a web page; --explain=FILE.html says the same") \
  FLAG(progress, "progress", false, "show a live line on standard error") \
  TEXT(formula, "formula", "", "LTL", "synth: the specification, instead of a file") \
  TEXT(inputs, "inputs", "", "NAME,...", "synth: the signals of --formula that the environment sets") \
  TEXT(outputs, "outputs", "", "NAME,...", "synth: the signals of --formula that the circuit sets") \
  LIST(encoding, "encoding", "", "game|antichain|sat|qbf|dqbf|uf|smt|smt-unrolled", "synth: use only these methods") \
  CHOICE(format, "format", "aiger", "aiger|dot|hoa|verilog", "synth: how to print the controller") \

// What a schedule varies from one search to the next. Searches that agree on these share their preprocessing.
#define HERBRAND_PREPROCESSING_OPTIONS(FLAG, NUMBER, SECONDS, CHOICE, LIST, TEXT) \
  CHOICE(recfun, "recfun", "off", "off|evaluate|unfold|abstract|induct", "run one search, of this kind, on recursive definitions") \
  CHOICE(sub, "sub", "off", "off|normal|eager|solitary", "simplify quantified formulas by unification") \
  FLAG(sub_delete, "sub-delete", false, "delete the formulas that --sub has simplified; that search cannot answer sat") \
  NUMBER(premise_depth, "premise-depth", 0, 0, 1000, "keep only the axioms this many steps from the goal; 0 keeps all") \
  NUMBER(premise_tolerance, "premise-tolerance", 150, 100, 100000, "how common, in percent of its rarest, a symbol that selects an axiom may be") \
  NUMBER(premise_price, "premise-price", 0, 0, 1000, "the surcharge on an axiom's instances for each step from the goal") \
  CHOICE(lambdas, "lambdas", "native", "native|encode", "reason with functions as values, or encode them in first-order logic") \
  CHOICE(unfold, "unfold", "all", "all|predicates|connectives|none", "the definitions to unfold at once in a higher-order problem") \
  NUMBER(function_guesses, "function-guesses", 0, 0, 10000, "special cases of quantifiers over functions to add before the search") \
  FLAG(boolean_preprocess, "boolean-preprocess", true, "simplify a QBF or DQBF before its engines start") \
  FLAG(macros, "macros", true, "replace functions that a quantified formula defines") \
  FLAG(solve_equalities, "solve-equalities", true, "replace constants that an asserted equality defines") \
  FLAG(miniscope, "miniscope", true, "split a quantifier over a conjunction") \
  FLAG(split_disjuncts, "split-disjuncts", false, "split a quantifier over disjuncts that share no variable") \
  NUMBER(clausify, "clausify", 0, 0, 64, "turn a quantifier into clauses if that makes at most this many") \
  FLAG(prenex, "prenex", true, "merge a universal with those among its disjuncts") \
  FLAG(skolemize_nested, "skolemize-nested", true, "give existentials under universals Skolem functions") \

#define HERBRAND_SEARCH_OPTIONS(FLAG, NUMBER, SECONDS, CHOICE, LIST, TEXT) \
  HERBRAND_PREPROCESSING_OPTIONS(FLAG, NUMBER, SECONDS, CHOICE, LIST, TEXT) \
  CHOICE(method, "method", "none", "none|blasting|diagrams|coverings|bounded", "run one search, by this method, on bit-vectors, floats or polynomials") \
  CHOICE(blast, "blast", "late", "early|late", "whether bits are looked at before or after cheap instances") \
  FLAG(abstract_bits, "abstract-bits", true, "put off the circuits of wide products and quotients until a model gets them wrong") \
  NUMBER(product_rounds, "product-rounds", 48, 0, 1000000000, "the rounds of lemmas about products before arithmetic gives up") \
  FLAG(incremental, "incremental-search", true, "try each query but the first with one search that follows push and pop") \
  FLAG(game, "game", false, "play the quantifiers as a game with projection, instead of instantiating them") \
  FLAG(saturate, "saturate", false, "saturate clauses by superposition, instead of instantiating them") \
  CHOICE(term_order, "term-order", "kbo", "kbo|kbo-rarity|kbo-arity|kbo-predicates|lpo", "saturate: the order that orients equations") \
  CHOICE(precedence, "precedence", "rarity", "rarity|frequency|arity|goal", "saturate: what makes a symbol large in that order") \
  CHOICE(literal_selection, "literal-selection", "negative", "none|negative|maximal|specific|fewest|eager", "saturate: the literals that inferences may use") \
  LIST(clause_selection, "clause-selection", "goal,size", "size|maximal|goal|support|relevant|flat|short|goal-only", "saturate: the queues from which clauses are taken in turn") \
  NUMBER(age_interval, "age-interval", 8, 1, 1000000, "saturate: take the oldest clause once in this many turns") \
  FLAG(split_clauses, "split-clauses", false, "saturate: split clauses into parts that share no variable") \
  FLAG(name_goal_terms, "name-goal-terms", false, "saturate: give each ground term of the goal a constant") \
  FLAG(as_qbf, "as-qbf", false, "decide a purely Boolean problem as a QBF or DQBF") \
  CHOICE(relevancy, "relevancy", "auto", "auto|on|off", "satisfy only the subformulas that matter") \
  CHOICE(phase, "phase", "saved", "saved|theory", "decide an atom as it last was, or as its theory's model has it") \
  FLAG(newest_first, "newest-first", false, "of atoms that no conflict has touched, decide the newest first") \
  NUMBER(fairness, "fairness", 6, 1, 1000000, "rounds after which a strategy runs although another has found instances") \
  CHOICE(trigger_size, "trigger-size", "min", "min|max", "infer the smallest or the largest triggers") \
  CHOICE(user_patterns, "user-patterns", "first", "only|first|also", "the place of given patterns beside inferred ones") \
  FLAG(match_bodies, "match-bodies", false, "let triggers match the closed terms inside quantifiers") \
  NUMBER(free_joins, "free-joins", 200, 1, 1000000, "matches of a trigger of several terms before it has to wait") \
  NUMBER(eager_price, "eager-price", 4, 0, 1000, "the highest price of a match taken before a decision") \
  NUMBER(round_price, "round-price", 20, 0, 1000, "the highest price of a match taken before other strategies' turn") \
  NUMBER(highest_price, "highest-price", 0, 0, 4095, "the highest price of any match that is taken; 0 is no limit") \
  NUMBER(reserve_price, "reserve-price", 4, 0, 1000, "the surcharge for risky triggers; 0 infers none") \
  NUMBER(free_instances, "free-instances", 32, 1, 1000000, "instances of a quantifier on a branch before its price rises") \
  NUMBER(crowding_price, "crowding-price", 1, 0, 100, "the rise in price each time that those instances double") \
  CHOICE(keep, "keep", "none", "none|useful|all", "which instances of triggers outlast backtracking") \
  FLAG(propagate_predicates, "propagate-predicates", false, "let conflict search propagate predicates, beside equalities") \
  FLAG(mbqi_terms, "mbqi-terms", false, "let mbqi-enum keep the terms that instantiation sets give") \
  LIST(function_terms, "function-terms", "match,bounds,problem,grammar", "match|bounds|problem|grammar", "where the strategy lambda finds its terms") \
  NUMBER(function_rate, "function-rate", 4, 1, 10000, "special cases that the strategy lambda adds in a round") \
  NUMBER(enum_interval, "enum-interval", 4, 1, 1000000, "turns of fairness per enumeration while other strategies fire")

// clang-format on
