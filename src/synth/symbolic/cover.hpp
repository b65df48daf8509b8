// Gates for a function that is given as a decision diagram, and perhaps only in part.
#pragma once

#include <functional>

#include "sat/aig.hpp"
#include "sat/bdd.hpp"

namespace herbrand::synth {

// The signal that a variable of the diagrams stands for.
using Wiring = std::function<sat::Edge(uint32_t variable)>;

struct Cover {
  sat::Edge edge;
  sat::Bdd function;
};

// A function that is true on `on` and false on `off`: Minato and Morreale's irredundant sum of products, factored.
// None if that has more than `most_cubes` products.
Cover factored_cover(sat::Bdds& bdds, const sat::Bdd& on, const sat::Bdd& off, size_t most_cubes, sat::Aig& aig,
                     const Wiring& wiring);

// The products of that sum for a whole function, as literals of the wiring. Throws TooLarge if there are more.
std::vector<std::vector<sat::Edge>> products(sat::Bdds& bdds, const sat::Bdd& function, size_t most_cubes,
                                             const Wiring& wiring);

// The function itself, with a multiplexer for each node.
sat::Edge multiplexers(const sat::Bdd& function, sat::Aig& aig, const Wiring& wiring);

}  // namespace herbrand::synth
