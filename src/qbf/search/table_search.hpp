// Search extended to dependency sets, after DQDPLL (Fröhlich, Kovásznai and Biere, 2012).
//
// A branch assigns the universals and then the existentials. The value that an existential takes is entered in its
// table, under the values of its dependencies, and binds every later branch that agrees on these: a Skolem clause.
// A satisfied branch gives a cube, which covers others for as long as the entries that it used stand. A conflict gives
// a clause over entries, and some of them are revised. The formula is true once the cubes cover all branches, and
// false once no tables are left.
//
//   forall u v, y(u). y = v:   the branch u v enters y(u) = 1, and the branch u -v refutes that, and then y(u) = 0
#pragma once

#include <memory>

#include "qbf/engine.hpp"

namespace herbrand::qbf::search {

std::unique_ptr<Engine> make_table_search(const Task& task);

}  // namespace herbrand::qbf::search
