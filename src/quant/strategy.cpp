#include "quant/strategy.hpp"

#include "quant/cegqi/cegqi_strategy.hpp"
#include "quant/conflict/conflict_strategy.hpp"
#include "quant/enumerative/enumerative_strategy.hpp"
#include "quant/lambda/lambda_strategy.hpp"
#include "quant/mbqi/mbqi_strategy.hpp"
#include "quant/syntax/mbqi_enum_strategy.hpp"
#include "quant/syntax/syqi_strategy.hpp"
#include "quant/trigger/trigger_strategy.hpp"

namespace herbrand::quant {

std::span<const StrategyRow> strategy_rows() {
  static constexpr StrategyRow kRows[] = {
      {"conflict", make_conflict_strategy, ground::Stage::Unsettled},
      {"trigger", make_trigger_strategy, ground::Stage::Unsettled},
      {"cegqi", make_cegqi_strategy, ground::Stage::Combined},
      {"lambda", make_lambda_strategy, ground::Stage::Unsettled},
      {"enum", make_enumerative_strategy, ground::Stage::Combined},
      {"mbqi", make_mbqi_strategy, ground::Stage::Combined},
      {"mbqi-enum", make_mbqi_enum_strategy, ground::Stage::Combined},
      {"syqi", make_syqi_strategy, ground::Stage::Combined},
      {"finite", nullptr, ground::Stage::Combined},  // a search of its own, as it sets assumptions
  };
  return kRows;
}

}  // namespace herbrand::quant
