# For the tests of libdotssl.so, which becomes the SHIM of common.bash. Load it after `common`.
# shellcheck disable=SC2034 # the variables are for the files that load this one

GMP_SHIM=$SHIM
SHIM=${SHIM%/*}/libdotssl.so
TARGET_NOTE=openssl
SSL=$BUILD/tests/openssl
ALL_FUNCTIONS=(mod_exp_mont{,_consttime,_consttime_x2,_word} mod_exp2_mont bn_gcd)

# The plain-C twin is slower by far.
if has_ifma; then
    CALLS=1500
else
    CALLS=120
fi

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# assert_note WORDS: the last `preloaded` met one OpenSSL, and says this of it.
assert_note() {
    cat stats
    [[ $(grep '^# openssl ' stats | sort -u) == "# openssl version="*" $1 path="* ]]
}

# rsa_key BITS [PRIMES]: prints the name of a key that stock OpenSSL made, once for the whole file.
rsa_key() {
    local key=$BATS_FILE_TMPDIR/rsa-$1-${2:-2}.pem
    [ -s "$key" ] || openssl genrsa -primes "${2:-2}" -out "$key" "$1" 2>/dev/null
    echo "$key"
}

# certify KEY: makes ./certificate.pem, for localhost.
certify() {
    openssl req -x509 -key "$1" -subj /CN=localhost -addext subjectAltName=DNS:localhost \
        -out certificate.pem
}
