#!/bin/sh
# Makes a folder with the certificates that postgres.rs has the database and its clients present.
set -eu
mkdir "$1"
cd "$1"

quietly() { said=$(openssl "$@" 2>&1) || { echo "$said" >&2 && exit 1; }; }
for name in root stranger server client; do
    quietly genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out $name.key
done

# own NAME KEY COMMON-NAME: signed by itself.
own() { quietly req -x509 -key "$2.key" -subj "/CN=$3" -out "$1.crt"; }
# signed NAME KEY COMMON-NAME ROOT [OPTION]...: without extensions, it is of version 1 before OpenSSL 3.2.
signed() {
    quietly req -new -key "$2.key" -subj "/CN=$3" -out request
    name=$1 root=$4
    shift 4
    quietly x509 -req -in request -CA "$root.crt" -CAkey "$root.key" -out "$name.crt" "$@"
}

# The stranger has the root's name, and another key.
own root root authority
own stranger stranger authority
own self-signed server localhost
echo 'subjectAltName = DNS:localhost' >named
echo 'basicConstraints = CA:FALSE' >unnamed
signed server server other.example root -extfile named
signed common-name server localhost root -extfile unnamed
signed version-1 server localhost root
signed expired server localhost root -days -1
signed client client with_certificate root -extfile unnamed

printf '%s\n' '[ca]' 'default_ca = own' '[own]' 'database = index' 'crlnumber = number' 'default_md = sha256' >authority
: >index
echo 01 >number
quietly ca -config authority -cert root.crt -keyfile root.key -revoke server.crt
quietly ca -config authority -cert root.crt -keyfile root.key -gencrl -crldays 30 -out revoked.crl
echo '127.0.0.1:*:*:with_password:open sesame' >passwords
chmod 600 passwords
