#!/usr/bin/env bats
# conda-forge's fat GMP 6.3.0, and its programs.

load ../common
load ../guest/hosts
load systems

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    install_conda_programs
}

# assert_reached MEANS: the last `preloaded` met conda-forge's GMP and no other.
assert_reached() {
    assert_notes "build=fat reached=$1 problem=none"
    grep -q "^# gmp .*6\.3\.0 .* path=$CONDA/" stats
}

@test "conda-forge's GMP gets every call verified" {
    use_gmp "$CONDA/lib/libgmp.so.10"
    DOTGMP_VERIFY=1 on_and_off "$PROGRAMS/arithmetic" 100
    assert_reached symbols,table
}

@test "conda-forge's GMP passes GMP 6.3.0's own suite" {
    build_gmp_6_3_0 fat/tests/built
    cp "$CONDA/lib/libgmp.so.10" .
    "$BATS_TEST_DIRNAME/suite.sh" "$SHIM" "$GMP_6_3_0/fat/tests" . >&3
}

@test "conda-forge's gmpy2" {
    on_and_off "$CONDA/bin/python" -c '
from gmpy2 import mpz, powmod
a, b = mpz(3) ** 40000, mpz(7) ** 9000
print(a + b, a - b, a * b, a * a, divmod(a, b), powmod(a, 65537, mpz(5) ** 900))'
    assert_reached symbols,bindings,table
}

@test "conda-forge's PARI" {
    echo 'print(1000! * 3^5000 + fibonacci(30000)); default(realprecision, 5000); print(exp(Pi))
        quit' >script.gp
    on_and_off "$CONDA/bin/gp" -q -f script.gp
    assert_reached symbols,table
}

@test "conda-forge's GMP-ECM" {
    echo '2^4423-1' >number
    PATH=$CONDA/bin:$PATH same_as_stock sh -ec 'rm -f residue
        ecm -q -inp number -sigma 0:7 -mpzmod -save residue 200 2000
        grep -o " X=0x[0-9a-f]*" residue'
    assert_accelerated mul sqr tdiv_qr
    assert_reached symbols,table
}

@test "conda-forge's python-flint passes its own tests" {
    preloaded "$CONDA/bin/python" -m flint.test --quiet
    assert_accelerated add_n sub_n mul
    assert_reached symbols,bindings,table
}
