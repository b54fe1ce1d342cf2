// The types of request, from 2023 on. WRITE is a writeback, and TRANSLATION a page walk.
#pragma once

enum class access_type : unsigned { LOAD, RFO, PREFETCH, WRITE, TRANSLATION, NUM_TYPES };
