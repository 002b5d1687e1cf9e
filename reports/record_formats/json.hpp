#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/record/record.hpp"
#include "reports/record_formats/json_writer.hpp"

// The record as JSON. schemas/record.schema.json describes the keys.
namespace lcdrig::reports {

// Indented, with one line a measurement.
std::string to_json(const Record& record);
// The same on one line, without a newline.
std::string to_json_line(const Record& record);
// The inverse of both. Throws InputError if the text is not a record.
Record record_from_json(std::string_view text);

// Adds the member "findings", which the results of other commands share with the record.
void write_findings(JsonWriter& json, const std::vector<Finding>& findings);

}  // namespace lcdrig::reports
