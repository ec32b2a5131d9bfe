/** Reads QR codes where the browser cannot. The build makes this import the decoder itself. */
import "qr-scanner/qr-scanner-worker.min.js";
