"""When the package was first imported. The caches do not trust a file that was edited later."""

import time

IMPORTED_AT = time.time()
