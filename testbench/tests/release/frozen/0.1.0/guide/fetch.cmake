include(FetchContent)
FetchContent_Declare(lcdvp GIT_REPOSITORY ${LCDVP_URL} GIT_TAG ${LCDVP_TAG})
FetchContent_MakeAvailable(lcdvp)
