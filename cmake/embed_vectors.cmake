# Writes the story files under FOLDER into the C++ source OUTPUT, so that the program carries them.
file(GLOB_RECURSE files RELATIVE ${FOLDER} ${FOLDER}/*.json)
list(SORT files)
file(WRITE ${OUTPUT}.new "#include \"conformance/suite/embedded_vectors.hpp\"\n"
  "using namespace std::string_view_literals;\n"
  "static constexpr hpackcheck::EmbeddedVector kVectors[] = {\n")
foreach(file IN LISTS files)
  file(READ ${FOLDER}/${file} json)
  string(REGEX REPLACE "\\.json$" "" id ${file})
  file(APPEND ${OUTPUT}.new "{\"${id}\", R\"vector(${json})vector\"sv},\n")
endforeach()
file(APPEND ${OUTPUT}.new "};\n"
  "std::span<const hpackcheck::EmbeddedVector> hpackcheck::embedded_vectors() { return kVectors; }\n")
file(RENAME ${OUTPUT}.new ${OUTPUT})
