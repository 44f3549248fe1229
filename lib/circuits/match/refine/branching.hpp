// Which input to guess next. A wrong guess shows soonest on an input that has the largest share in
// moving some output, and few candidates make few wrong guesses.
#pragma once

#include <span>

#include "circuits/match/analysis/survey.hpp"

namespace boolmatch::wide {

/// The open inputs of f, the most telling first. The profiles are f's, under these classes.
Pins order_guesses(Survey& survey, const Colouring& colouring, Pins open,
                   std::span<const Profile* const> profiles);

}  // namespace boolmatch::wide
