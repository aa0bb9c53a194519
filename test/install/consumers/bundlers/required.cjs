exports.Loop = require('@node-libev/ev').Loop
