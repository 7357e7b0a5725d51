# The supervisor builds this on the device. The layers are those of the OCI image, so nothing is downloaded.
FROM scratch
ARG BUILD_ARCH
ADD base-${BUILD_ARCH}.tar.gz /
ADD hems-${BUILD_ARCH}.tar.gz /
COPY hems-add-on /usr/bin/hems-add-on
ENV PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/data/state
# Through sh, since a copy over Samba loses the file's mode.
ENTRYPOINT ["/bin/sh", "/usr/bin/hems-add-on"]
