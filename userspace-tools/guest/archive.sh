# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # cache and series are the caller's
# Debian's archive, read through apt lists of our own: no root, and no change to the host's.

# The address that this machine uses for a suite whose name matches $1
mirror_of() {
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
		awk -v suite="^($1)\$" '$1 ~ suite && $2 == "main" && !seen++ { print $3 }'
}

archive_sources() {
	local options='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'
	local main security codename

	codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	main=${VCRTC_MIRROR:-$(mirror_of "$codename|stable|oldstable|testing|unstable|sid")}
	security=$(mirror_of '[a-z]+-security')
	[ -n "$main" ] || die "apt knows no Debian mirror here: set VCRTC_MIRROR to one's address"

	if [ "$series" = latest ]; then
		echo "deb $options $main trixie main"
		echo "deb $options $main trixie-backports main"
	else
		echo "deb $options $main bookworm main"
		[ -z "$security" ] || echo "deb $options $security bookworm-security main"
	fi
}

# archive apt-get|apt-cache ARGUMENT...
archive() {
	"$1" -c "$lists/apt.conf" "${@:2}"
}

# open_archive [SECOND-ARCHITECTURE]
open_archive() {
	command -v apt-get >/dev/null || die "fetching Debian's kernels takes apt and dpkg-deb"
	lists=$cache/apt-$series
	mkdir -p "$lists/lists/partial" "$lists/none"
	archive_sources >"$lists/sources.list"
	: >"$lists/status"
	cat >"$lists/apt.conf" <<-END
		Dir::Etc::SourceList "$lists/sources.list";
		Dir::Etc::SourceParts "$lists/none";
		Dir::Etc::Preferences "$lists/none/preferences";
		Dir::Etc::PreferencesParts "$lists/none";
		Dir::State::Lists "$lists/lists";
		Dir::State::status "$lists/status";
		Dir::Cache "$lists";
		Dir::Cache::pkgcache "pkgcache.bin";
		APT::Architecture "amd64";
		#clear APT::Architectures;
		APT::Architectures { "amd64"; "${1:-amd64}"; };
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
		#clear APT::Update::Post-Invoke;
		#clear APT::Update::Post-Invoke-Success;
	END
	say "reading Debian's list of kernels"
	archive apt-get -qq update --error-on=any >&2 || die "Debian's archive cannot be read"
}

# The highest-numbered package whose whole name matches $1
newest_package() {
	archive apt-cache pkgnames linux- | grep -Ex "$1" | sort -V | tail -n 1 | grep . ||
		die "Debian's archive has no package like $1"
}

version_of() {
	archive apt-cache show --no-all-versions "$1" | sed -n 's/^Version: //p'
}

# download FOLDER PACKAGE...
download() {
	(cd "$1" && archive apt-get -qq download "${@:2}" >&2) || die "cannot download ${*:2}"
}
