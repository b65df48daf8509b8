// Finds the circuit in a set of clauses, and turns gates into and-inverter graphs.
//
//   (-g a) (-g b) (g -a -b)   is   g = a and b, if g sees a and b, and neither is defined in terms of g
#pragma once

#include "qbf/certificate.hpp"
#include "qbf/formula.hpp"
#include "sat/aig.hpp"
#include "util/budget.hpp"

namespace herbrand::qbf {

// Fills `gates` of a normal formula, and moves their clauses to the front.
void recover_gates(Formula& formula, Budget& budget);

// The function of the gate's output variable, given a function for each variable among its inputs.
sat::Edge gate_function(const Gate& gate, sat::Aig& aig, sat::Edges functions);

// Gives each gate its definition as its Skolem function.
void define_gates(const Formula& formula, Certificate& certificate);

}  // namespace herbrand::qbf
