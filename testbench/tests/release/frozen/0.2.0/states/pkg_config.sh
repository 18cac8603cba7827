export PKG_CONFIG_PATH="$PREFIX/lib/pkgconfig"
g++ -std=c++17 main.cpp $(pkg-config --cflags --libs lcdvp) -o my_platform
