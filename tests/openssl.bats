#!/usr/bin/env bats
# The unmodified openssl command under libdotssl.so.

load common
load openssl/dotssl

teardown() {
    [ -z "${server:-}" ] || kill "$server" 2>/dev/null || true
}

# signs_as_stock KEY
signs_as_stock() {
    same_as_stock openssl dgst -sha256 -sign "$1" "$ROOT/Makefile"
    cp ours signature
}

# handshake SERVER_PRELOAD CLIENT_PRELOAD OPTION...: a server on loopback answers one client.
handshake() {
    local port='' tries
    rm -f stats log
    LD_PRELOAD=$1 DOTGMP_STATS=$PWD/stats openssl s_server -accept 127.0.0.1:0 -naccept 1 -www \
        -cert certificate.pem -key "$(rsa_key 2048)" "${@:3}" >log 2>&1 3>&- &
    server=$!
    for ((tries = 0; tries < 600 && ${#port} == 0; tries++)); do
        sleep 0.05
        port=$(sed -n 's/^ACCEPT .*://p' log)
    done
    printf 'GET / HTTP/1.0\r\n\r\n' | LD_PRELOAD=$2 DOTGMP_STATS=$PWD/stats openssl s_client -quiet \
        -connect "127.0.0.1:$port" -CAfile certificate.pem -verify_return_error "${@:3}" >page
    wait "$server"
    server=
    grep -q '200 ok' page
}

@test "openssl: RSA signatures are the same, and made by pairs of powers" {
    for bits in 1024 1280 2048 3072; do
        signs_as_stock "$(rsa_key "$bits")"
        assert_accelerated mod_exp_mont_consttime_x2 mod_exp_mont
    done
    assert_note 'build=plain reached=symbols problem=none'
}

@test "openssl: so are those of odd key sizes, and of three primes" {
    for key in "$(rsa_key 1283)" "$(rsa_key 2047)" "$(rsa_key 2048 3)"; do
        signs_as_stock "$key"
        [ "$(calls accelerated)" -ge 3 ]
    done
}

@test "openssl: RSA verifies, refuses a forgery, and decrypts" {
    key=$(rsa_key 2048)
    signs_as_stock "$key"
    same_as_stock openssl dgst -sha256 -prverify "$key" -signature signature "$ROOT/Makefile"
    assert_accelerated mod_exp_mont
    run -1 preloaded openssl dgst -sha256 -prverify "$key" -signature signature "$ROOT/README.md"
    assert_accelerated mod_exp_mont
    echo secret | preloaded openssl pkeyutl -encrypt -inkey "$key" -out sealed
    assert_accelerated mod_exp_mont
    same_as_stock openssl pkeyutl -decrypt -inkey "$key" -in sealed
    [ "$(cat ours)" = secret ]
}

@test "openssl: stock accepts our keys" {
    needs_ifma
    preloaded openssl genpkey -quiet -algorithm RSA -pkeyopt rsa_keygen_bits:2048 -out key.pem
    assert_accelerated mod_exp_mont bn_gcd
    openssl pkey -in key.pem -check -noout
}

@test "openssl: each side accepts the other's DSA signatures" {
    openssl dsaparam -genkey -out key.pem 1024
    preloaded openssl dgst -sha256 -sign key.pem -out signature "$ROOT/Makefile"
    assert_accelerated mod_exp_mont
    same_as_stock openssl dgst -sha256 -prverify key.pem -signature signature "$ROOT/Makefile"
    assert_accelerated mod_exp2_mont
    run -1 preloaded openssl dgst -sha256 -prverify key.pem -signature signature "$ROOT/README.md"
}

@test "openssl: derived secrets are the same, from either end" {
    for group in ffdhe2048 modp_3072; do
        openssl genpkey -algorithm DH -pkeyopt "group:$group" -out one.pem
        preloaded openssl genpkey -algorithm DH -pkeyopt "group:$group" -out other.pem
        assert_accelerated mod_exp_mont
        openssl pkey -in other.pem -pubout -out other.pub
        openssl pkey -in one.pem -pubout -out one.pub
        same_as_stock openssl pkeyutl -derive -inkey one.pem -peerkey other.pub
        assert_accelerated mod_exp_mont
        openssl pkeyutl -derive -inkey other.pem -peerkey one.pub | cmp - ours
    done
}

@test "openssl: primality is the same" {
    prime=7$(printf 'F%.0s' {1..151}) # 2^607 - 1
    composite=$(openssl rsa -in "$(rsa_key 1024)" -modulus -noout)
    same_as_stock openssl prime -hex "$prime" "${composite#*=}"
    [ "$(grep -o 'is .*prime' ours | paste -sd,)" = 'is prime,is not prime' ]
    assert_accelerated mod_exp_mont
}

@test "openssl: TLS 1.3 and 1.2 succeed with the preload on either side alone" {
    certify "$(rsa_key 2048)"
    handshake "$SHIM" '' -tls1_3 -groups ffdhe2048
    assert_accelerated mod_exp_mont_consttime_x2 mod_exp_mont
    handshake '' "$SHIM" -tls1_3 -groups ffdhe2048
    assert_accelerated mod_exp_mont
    handshake "$SHIM" '' -tls1_2 -cipher AES128-GCM-SHA256
    assert_accelerated mod_exp_mont_consttime_x2
    handshake '' "$SHIM" -tls1_2 -cipher AES128-GCM-SHA256
    assert_accelerated mod_exp_mont
}
