find_package(fmt REQUIRED)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
add_library(hpackcheck_rapidjson INTERFACE)
target_include_directories(hpackcheck_rapidjson SYSTEM INTERFACE ${RAPIDJSON_INCLUDE_DIR})

hpackcheck_library(model model)
hpackcheck_library(story story USES fmt::fmt hpackcheck_rapidjson)
