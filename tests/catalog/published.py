"""Figures published by Okada and Kasai: the paper's results table, and their repository's instances (CC0)."""

# n, k, rank, the exponent of g, basis weights.
TABLE = {
    "pp-320-80-13": (320, 80, 120, 6, [[27, 80]]),
    "pp-320-80-14": (320, 80, 120, 8, [[25, 80]]),
    "pp-352-88-15": (352, 88, 132, 17, [[27, 88]]),
    "pp-352-88-16": (352, 88, 132, 16, [[27, 88]]),
    "pp-416-104-17": (416, 104, 156, 19, [[25, 52], [27, 52]]),
    "pp-448-112-18": (448, 112, 168, 18, [[27, 112]]),
    "pp-2048-512-24": (2048, 512, 768, 122, [[27, 512]]),
}

# n, k, g, heaviest check, girth before and after binary expansion.
REPOSITORY = {
    "q4-j3-l8-p13-d10-w9-girth6": (208, 52, [[1, 0], [1, 1], [2, 2], [1, 3], [3, 6], [3, 11]], 9, 6, 6),
    "q4-j3-l8-p24-d13-w10": (384, 96, [[2, 3]], 10, 6, 4),
    "q4-j3-l8-p40-d18-w9-girth6": (640, 160, [[2, 4], [3, 14], [1, 21], [2, 24], [3, 34]], 9, 6, 6),
    "q4-j3-l8-p44-d20-w9-girth6": (704, 176, [[3, 30]], 9, 6, 6),
    "q4-j3-l8-p64-d20-w10-overlap10": (1024, 256, [[3, 37]], 10, 6, 4),
    "q4-j3-l10-p41-d13-w11": (820, 328, [[1, 15]], 11, 6, 4),
    "q4-j3-l10-p53-d16-w12": (1060, 424, [[1, 32]], 12, 6, 4),
    "f2-multicpm-j3-l8-p128-d22-w9": (1024, 256, [[1, 8]], 9, 6, 6),
}

HASHES = {
    "pp-320-80-13": {
        "HX": "9fd792acd2b2082fbdb37f9c1344a1d16256d280603541488d81cc06b5974fce",
        "HZ": "a9ffe20d43b4b9ee0ec3cd8a75ec65dc341a5eb70b39a33b85a0df191eb55536",
    },
    "pp-320-80-14": {
        "HX": "526a2ddc62a9640459c7ef9ac2c638a8328e9598142f41f08fd8e5d2c1015686",
        "HZ": "9d1f6c628f2305e7f9ff6981009a3895ae5eee05a46130919ff96891522384d4",
    },
    "pp-352-88-15": {
        "HX": "cb6a5fc9bace1d1acf89fa2ce014e73bfb07412c7a722a70e7acd6a16928cfc2",
        "HZ": "3acf7c0774ef2970e65b5594102f5be6db5a44b0bd4ff0bb7a13f4fca572ca5a",
    },
    "pp-352-88-16": {
        "HX": "3ba451f1bd57ce735546045a73bcb2e3635c78adda99b553cd69399b3d7a2953",
        "HZ": "90638192317c24948e0b851c248011b35b4fe60daaf006935ff5e53de05d8106",
    },
    "pp-416-104-17": {
        "HX": "ea0ab3c5d60d140ba625aa57c452d7ded09bdf7fceff15644e9458413cf91fcf",
        "HZ": "743a1fe8f71f5ed80128b8c1d6005a9f3e2de787a7608625e9a74e06194f18c9",
    },
    "pp-448-112-18": {
        "HX": "929262099d3dc40112d7d8f6d312c7569ce5170c0d92d3c75e586882f725cc4a",
        "HZ": "aafdd535c27d251477f608981a886113ead90c30a791a4dfb400c4da9a843ee6",
    },
    "pp-2048-512-24": {
        "HX": "48101ad470052a97df3286864d0b947bfe11457a1f5f84c15b95a0938aada8c1",
        "HZ": "f87e9b6e955da6547388b6b46215b610fbf005fa48ac5b827cb8979f232b4f6a",
    },
    "q4-j3-l8-p13-d10-w9-girth6": {
        "HX": "4795580ea4a4a79ec7ccd3f5354ed313de61a29f59d3c5c2c30aa90659a0f038",
        "HZ": "1a80107002fd4456b4f1e579c486f4127949f6464d5c02e86d9e7e42fe357b17",
    },
    "q4-j3-l8-p24-d13-w10": {
        "HX": "8fe56929d058d9b7db8b3394719492c64c0ae4db479334f3d3fc069c9536d25d",
        "HZ": "bdcda12b1d91a45e10bdf8a58e13a68de5e9c6a8f118a6260fd50630ff909800",
    },
    "q4-j3-l8-p40-d18-w9-girth6": {
        "HX": "544d844a6d1b795e881a06a29a52d3e196f0a2f82cbc11c857b23fc376b74824",
        "HZ": "3ed08287ec5024c8c5f2d180a76ff4a6b17e44a3acee227a10f1657ffb10a2fd",
    },
    "q4-j3-l8-p44-d20-w9-girth6": {
        "HX": "c420fcc360f76c3799b95ac614bb1f9d92e54a5769927c015719add62e624067",
        "HZ": "b1691d56402b027b27b8635b0dd6892cb2160ec9ca18a6efb57da759f5866973",
    },
    "q4-j3-l8-p64-d20-w10-overlap10": {
        "HX": "729cf804970cc5e94c8f401cccbf5df71889f1cb7b5f6cdfbfe1ab9bd5121e26",
        "HZ": "171534e85088a0f1a3e575541bdd288e3cb5ad9c191c9f29c41ed2352b2cb744",
    },
    "q4-j3-l10-p41-d13-w11": {
        "HX": "e4c38263de75e473fb847dc219aa6cfd4a45696704eef2757a37cdf2b537fb6c",
        "HZ": "53d9d3200046aa05017d619f16d657aa36a9ad796e50360a0c58f75bb59a080f",
    },
    "q4-j3-l10-p53-d16-w12": {
        "HX": "b710bd85d247cd5129cd8e5a41b35266c5212bd2085c98f24624edc4fcd86108",
        "HZ": "ff5084046345179b5100f5b688e326de764e6f9aa30c7dfe20cdfce37f237e20",
    },
    "f2-multicpm-j3-l8-p128-d22-w9": {
        "HX": "e6a1e441f3b00538525fdb60e869498bd31ab50aecbee5c6b3d1f9572c22f11b",
        "HZ": "623053ae021cba2291e306b577cd8a7d9421563bc9f48b22670fe3a358b0eed6",
    },
}
