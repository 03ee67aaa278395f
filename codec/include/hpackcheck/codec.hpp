// The whole public interface of hpackcheck::codec.
#pragma once

#include "hpackcheck/codec/decoder.hpp"
#include "hpackcheck/codec/encoder.hpp"
#include "hpackcheck/codec/error.hpp"
#include "hpackcheck/codec/field.hpp"
#include "hpackcheck/codec/first_line.hpp"
#include "hpackcheck/codec/format.hpp"
#include "hpackcheck/codec/qpack.hpp"
