/** The part of a bucket under a prefix, as a bucket. Only listed objects have the prefix taken off their keys. */
export function folderOf(bucket: R2Bucket, folder: string): R2Bucket {
  const within = (key: string): string => folder + key;
  return {
    head: (key) => bucket.head(within(key)),
    get: ((key, options) => bucket.get(within(key), options)) as R2Bucket["get"],
    put: ((key, value, options) => bucket.put(within(key), value, options)) as R2Bucket["put"],
    delete: (keys) => bucket.delete([keys].flat().map(within)),
    createMultipartUpload: (key, options) => bucket.createMultipartUpload(within(key), options),
    resumeMultipartUpload: (key, uploadId) => bucket.resumeMultipartUpload(within(key), uploadId),
    async list({ prefix = "", startAfter, ...options } = {}) {
      const page = await bucket.list({
        ...options,
        prefix: within(prefix),
        startAfter: startAfter && within(startAfter),
      });
      const objects = page.objects.map(
        ({ key, size, uploaded, etag }) =>
          ({ key: key.slice(folder.length), size, uploaded, etag }) as R2Object,
      );
      return { ...page, objects };
    },
  };
}
