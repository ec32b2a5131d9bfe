/** Reads QR codes where the browser cannot. The build puts the decoder that this names in its place. */
import "qr-scanner/qr-scanner-worker.min.js";
