g++ -std=c++17 main.cpp -I"$PREFIX/include" -L"$PREFIX/lib" \
    -llcdvp_models -llcdvp_tlm_sockets -lsystemc -o my_platform
